add_executable(afdfd_baseline benchmark/baseline.cpp)
target_include_directories(afdfd_baseline PRIVATE ../src)
target_link_libraries(afdfd_baseline PRIVATE afdfd::afdfd afdfd_warnings fmt::fmt)
