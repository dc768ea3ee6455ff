{
  'target_defaults': {
    'cflags_cc': ['-std=c++17', '-O3', '-ffp-contract=fast', '-fno-math-errno', '-fomit-frame-pointer', '-Wno-psabi'],
    'xcode_settings': {
      'CLANG_CXX_LANGUAGE_STANDARD': 'c++17',
      'OTHER_CPLUSPLUSFLAGS': ['-O3', '-ffp-contract=fast', '-fno-math-errno'],
    },
    # The kernels are written on GNU vector types, which Microsoft's own compiler lacks.
    'configurations': {'Release': {'msbuild_toolset': 'ClangCL'}},
  },
  'targets': [
    {
      'target_name': 'kernels',
      'sources': ['binding.cpp', 'instruction_set.cpp'],
      'defines': ['WHORL_LANES=2', 'WHORL_ENTRY=run_baseline', 'NAPI_VERSION=8', 'NAPI_CPP_EXCEPTIONS'],
      'include_dirs': ["<!(node -p \"require('node-addon-api').include_dir\")"],
      'cflags_cc!': ['-fno-exceptions'],
      'xcode_settings': {'GCC_ENABLE_CPP_EXCEPTIONS': 'YES'},
      'msvs_settings': {'VCCLCompilerTool': {'ExceptionHandling': 1}},
      'conditions': [['target_arch=="x64"', {'dependencies': ['avx2', 'avx512']}]],
    },
  ],
  'conditions': [
    ['target_arch=="x64"', {
      'targets': [
        {
          'target_name': 'avx2',
          'type': 'static_library',
          'sources': ['instruction_set.cpp'],
          'defines': ['WHORL_LANES=4', 'WHORL_ENTRY=run_avx2'],
          'cflags_cc': ['-mavx2', '-mfma'],
          'xcode_settings': {'OTHER_CPLUSPLUSFLAGS': ['-mavx2', '-mfma']},
          'msvs_settings': {'VCCLCompilerTool': {'AdditionalOptions': ['/arch:AVX2']}},
        },
        {
          'target_name': 'avx512',
          'type': 'static_library',
          'sources': ['instruction_set.cpp'],
          'defines': ['WHORL_LANES=8', 'WHORL_ENTRY=run_avx512'],
          'cflags_cc': ['-mavx512f', '-mavx512dq', '-mfma'],
          'xcode_settings': {'OTHER_CPLUSPLUSFLAGS': ['-mavx512f', '-mavx512dq', '-mfma']},
          'msvs_settings': {'VCCLCompilerTool': {'AdditionalOptions': ['/arch:AVX512']}},
        },
      ],
    }],
  ],
}
