# Build with `npm run build`. It writes the file included here, which lists src/ and sets up Eigen and exceptions.
{
  'variables': {
    # '-march=native' makes products faster, and ties the binary to this kind of CPU. Visual C++ has '/arch:AVX2'.
    'compile_flags': [],
  },
  'targets': [
    {
      'target_name': 'addon',
      'includes': ['build/eigenstat.gypi'],
      'include_dirs': [],
      'libraries': [],
      'cflags_cc': ['<@(compile_flags)'],
      'xcode_settings': {'OTHER_CPLUSPLUSFLAGS': ['<@(compile_flags)']},
      'msvs_settings': {'VCCLCompilerTool': {'AdditionalOptions': ['<@(compile_flags)']}},
    },
  ],
}
