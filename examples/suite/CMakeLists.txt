cmake_minimum_required(VERSION 3.17)
project(fin Fortran)
add_executable(fin fin.f90)
enable_testing()

set(results ${PROJECT_BINARY_DIR}/results)
file(MAKE_DIRECTORY ${results})
add_test(NAME run COMMAND fin WORKING_DIRECTORY ${results})
add_test(NAME compare COMMAND pycond compare expected ${results} --rules rules.toml
         WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
set_tests_properties(run PROPERTIES FIXTURES_SETUP results)
set_tests_properties(compare PROPERTIES FIXTURES_REQUIRED results)
