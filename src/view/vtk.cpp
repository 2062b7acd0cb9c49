#include "view/vtk.hpp"
namespace afdfd {
std::vector<std::filesystem::path> write_vtk(const StoredFile&, const Selection&,
                                             const std::filesystem::path&, Warnings&) {
  throw RunError("not written yet");
}
}  // namespace afdfd
