#include "view/touchstone.hpp"
namespace afdfd {
void check_touchstone(const Scene&, const Selection&, const std::filesystem::path&) {}
std::vector<std::filesystem::path> write_touchstone(const Scene&, const StoredFile&, const Selection&,
                                                    const RunOptions&, const std::filesystem::path&,
                                                    Warnings&) {
  throw RunError("not written yet");
}
}  // namespace afdfd
