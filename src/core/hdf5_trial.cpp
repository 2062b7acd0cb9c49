#include "core/hdf5_trial.hpp"

#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>

#include "afdfd/core/error.hpp"

namespace afdfd::hdf5 {
namespace {

/// In the processor's time, which a slow disk or a busy machine does not use up. SIGVTALRM ends the process.
void allow_one_more_second() {
  const itimerval limit{{0, 0}, {1, 0}};
  setitimer(ITIMER_VIRTUAL, &limit, nullptr);
}

bool has_values_elsewhere(hid_t dataset) {
  const Handle creation(H5Dget_create_plist(dataset));
  return H5Pget_layout(creation) == H5D_VIRTUAL || H5Pget_external_count(creation) != 0;
}

// No exception may pass through the library's iterations, so these return -1 instead.

herr_t try_attribute(hid_t object, const char* name, const H5A_info_t* /*about*/,
                     void* /*nothing*/) noexcept {
  try {
    const Handle attribute(H5Aopen(object, name, H5P_DEFAULT));
    const Handle type(H5Aget_type(attribute));
    std::vector<char> bytes(H5Tget_size(type) *
                            H5Sget_simple_extent_npoints(Handle(H5Aget_space(attribute))));
    return bytes.empty() ? 0 : H5Aread(attribute, type, bytes.data());
  } catch (const std::exception&) {
    return -1;
  }
}

herr_t try_attributes(hid_t object) {
  return H5Aiterate2(object, H5_INDEX_NAME, H5_ITER_NATIVE, nullptr, try_attribute, nullptr);
}

void try_scales(hid_t dataset) {
  if (has_values_elsewhere(dataset)) return;
  if (!is_scale(dataset)) {
    for (unsigned axis = 0; axis < shape_of(dataset).size(); ++axis) scale_name(dataset, axis);
  } else if (H5Tis_variable_str(Handle(H5Dget_type(dataset))) > 0) {
    read_labels(dataset);
  }
}

herr_t try_object(hid_t root, const char* name, const H5L_info_t* link, void* /*nothing*/) noexcept {
  if (link->type != H5L_TYPE_HARD) return 0;
  allow_one_more_second();
  try {
    const Handle object = open_object(root, name);
    if (H5Iget_type(object) == H5I_DATASET) try_scales(object);
    return try_attributes(object);
  } catch (const std::exception&) {
    return -1;
  }
}

[[noreturn]] void try_file_and_exit(const std::string& path) {
  const rlimit no_core_file{0, 0};
  setrlimit(RLIMIT_CORE, &no_core_file);
  close(STDERR_FILENO);
  allow_one_more_second();
  try {
    const Handle file = open_file(path);
    const bool is_sound =
        try_attributes(file) >= 0 && H5Lvisit(file, H5_INDEX_NAME, H5_ITER_NATIVE, try_object, nullptr) >= 0;
    _exit(is_sound ? EXIT_SUCCESS : EXIT_FAILURE);
  } catch (const std::exception&) {
    _exit(EXIT_SUCCESS);
  }
}

herr_t find_outside_object(hid_t root, const char* name, const H5L_info_t* link, void* /*nothing*/) noexcept {
  if (link->type != H5L_TYPE_HARD) return link->type == H5L_TYPE_SOFT ? 0 : 1;
  try {
    const Handle object = open_object(root, name);
    return H5Iget_type(object) == H5I_DATASET && has_values_elsewhere(object) ? 1 : 0;
  } catch (const std::exception&) {
    return -1;
  }
}

}  // namespace

bool is_safe_to_read(const std::string& path) {
  const pid_t child = fork();
  if (child == 0) try_file_and_exit(path);
  int status = 0;  // with no child to ask, the file gets the benefit of the doubt
  while (child > 0 && waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  return status == 0;
}

bool draws_on_other_files(hid_t file) {
  const herr_t found = H5Lvisit(file, H5_INDEX_NAME, H5_ITER_NATIVE, find_outside_object, nullptr);
  if (found < 0) throw RunError("the file is damaged");
  return found > 0;
}

}  // namespace afdfd::hdf5
