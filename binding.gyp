# Builds one binary, addon.node, where there is no CMake. Sources and flags are in scripts/native/targets.mjs.
{
  'variables': {
    'eigenstat_target%': 'baseline',
  },
  'targets': [
    {
      'target_name': 'addon',
      'variables': {
        'setting': 'node scripts/native/print-setting.mjs <(eigenstat_target)',
      },
      'sources': ['<!@(<(setting) sources)'],
      'include_dirs': ['<!@(<(setting) includes)'],
      'defines': ['<!@(<(setting) defines)'],
      'cflags_cc!': ['-fno-exceptions', '-fno-rtti'],
      # The compiler runs in build/, hence the ../ before each folder.
      'cflags_cc': ['<!@(<(setting) compileFlags)', '<!@(<(setting) systemIncludes -isystem../)'],
      'ldflags': ['<!@(<(setting) linkFlags)'],
      'conditions': [
        ['OS == "mac"', {
          'xcode_settings': {
            'GCC_ENABLE_CPP_EXCEPTIONS': 'YES',
            'GCC_ENABLE_CPP_RTTI': 'YES',
            'OTHER_CPLUSPLUSFLAGS': ['<!@(<(setting) compileFlags)', '<!@(<(setting) systemIncludes -isystem../)'],
            'OTHER_LDFLAGS': ['<!@(<(setting) linkFlags)'],
          },
        }],
      ],
    },
  ],
}
