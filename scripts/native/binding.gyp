# Builds one binary, addon.node, where there is no CMake. Sources and flags are in targets.mjs.
# It runs as a copy in .build/gyp/. At the package's root, it would make `npm ci` compile, whatever package.json says.
{
  'variables': {
    'eigenstat_target%': 'baseline',
    'setting': 'node ../../scripts/native/print-setting.mjs',
  },
  'targets': [
    {
      'target_name': 'addon',
      'variables': {
        'compile_flags': [
          '<!@(<(setting) <(eigenstat_target) compileFlags)',
          # The compiler runs in build/ below that folder.
          '<!@(<(setting) <(eigenstat_target) systemIncludes -isystem../../../)',
          '-isystem<(node_root_dir)/include/node',
        ],
      },
      'sources': ['<!@(<(setting) <(eigenstat_target) sources ../../)'],
      'include_dirs': ['<!@(<(setting) <(eigenstat_target) includes ../../)'],
      'defines': ['<!@(<(setting) <(eigenstat_target) defines)'],
      'cflags_cc!': ['-fno-exceptions', '-fno-rtti'],
      'cflags_cc': ['<@(compile_flags)'],
      'ldflags': ['<!@(<(setting) <(eigenstat_target) linkFlags)'],
      'conditions': [
        ['OS == "mac"', {
          'xcode_settings': {
            'GCC_ENABLE_CPP_EXCEPTIONS': 'YES',
            'GCC_ENABLE_CPP_RTTI': 'YES',
            'OTHER_CPLUSPLUSFLAGS': ['<@(compile_flags)'],
            'OTHER_LDFLAGS': ['<!@(<(setting) <(eigenstat_target) linkFlags)'],
          },
        }],
      ],
    },
  ],
}
