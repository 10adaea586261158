# Builds one binary, addon.node, for `npm run build`. Sources and flags are in scripts/native/targets.mjs.
cmake_minimum_required(VERSION 3.17)
project(eigenstat LANGUAGES CXX)

set(EIGENSTAT_TARGET baseline CACHE STRING "A variant, or probe")
set(EIGENSTAT_NODE node CACHE STRING "The Node.js executable")
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

foreach(setting sources includes systemIncludes defines compileFlags linkFlags)
  execute_process(
    COMMAND "${EIGENSTAT_NODE}" scripts/native/print-setting.mjs ${EIGENSTAT_TARGET} ${setting}
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
    OUTPUT_VARIABLE lines
    OUTPUT_STRIP_TRAILING_WHITESPACE
    RESULT_VARIABLE status)
  if(NOT status EQUAL 0)
    message(FATAL_ERROR "Could not read the ${setting} of ${EIGENSTAT_TARGET}")
  endif()
  string(REPLACE "\n" ";" ${setting} "${lines}")
endforeach()

add_library(addon SHARED ${sources})
set_target_properties(addon PROPERTIES PREFIX "" SUFFIX ".node")
target_include_directories(addon PRIVATE ${includes})
target_include_directories(addon SYSTEM PRIVATE ${systemIncludes} ${CMAKE_JS_INC})
target_compile_definitions(addon PRIVATE ${defines})
target_compile_options(addon PRIVATE ${compileFlags})
target_link_options(addon PRIVATE ${linkFlags})

# cmake-js replaces the flags that CMake takes from the environment.
separate_arguments(userCompileFlags UNIX_COMMAND "$ENV{CXXFLAGS}")
separate_arguments(userLinkFlags UNIX_COMMAND "$ENV{LDFLAGS}")
target_compile_options(addon PRIVATE ${userCompileFlags})
target_link_options(addon PRIVATE ${userLinkFlags})
