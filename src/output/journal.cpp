#include "output/journal.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>

namespace afdfd {
namespace {

/// In place of a trace's number.
constexpr int kRow = -1;
constexpr int kEnd = -2;

[[noreturn]] void fail(const ResultSink& results, const char* cause) {
  throw RunError(fmt::format("cannot write {}: {}", results.path().string(), cause));
}

}  // namespace

void archive_members(Archive& archive, Dimension& dimension) {
  archive(dimension.name, dimension.unit, dimension.coordinates, dimension.labels);
}

void archive_members(Archive& archive, Result& result) {
  archive(result.path, result.type, result.unit, result.dimensions, result.values);
}

void archive_members(Archive& archive, Row& row) {
  archive(row.frequency, row.source, row.residual, row.results);
}

void archive_members(Archive& archive, Trace& trace) {
  archive(trace.path, trace.unit, trace.dimensions, trace.source, trace.run, trace.is_between_steps,
          trace.start, trace.interval, trace.frames, trace.values);
}

Journal::Journal(ResultSink* results, bool keeps_values) : results_(results), keeps_values_(keeps_values) {
  if (results == nullptr) return;
  std::string name = results->path().parent_path() / ".afdfd-journal-XXXXXX";
  const int descriptor = mkstemp(name.data());
  if (descriptor < 0) fail(*results, std::strerror(errno));
  unlink(name.c_str());
  file_.reset(fdopen(descriptor, "w+b"));
  if (!file_) fail(*results, std::strerror(errno));
}

template <class... Values>
void Journal::write(int number, Values&... values) {
  try {
    Archive(file_.get(), Archive::Mode::writing)(number, values...);
  } catch (const RunError& error) {
    fail(*results_, error.what());
  }
}

int Journal::open(const Trace& trace) {
  const auto is_same = [&](const Trace& other) { return is_same_trace(other, trace); };
  const auto number =
      static_cast<int>(std::find_if(traces_.begin(), traces_.end(), is_same) - traces_.begin());
  if (number == std::ssize(traces_)) {
    traces_.push_back(trace);
    waiting_.emplace_back();
  }
  return number;
}

void Journal::append(int number, std::span<const double> frame) {
  constexpr std::size_t kBatch = 4096;
  Trace& trace = traces_[number];
  ++trace.frames;
  if (keeps_values_) trace.values.insert(trace.values.end(), frame.begin(), frame.end());
  if (!file_) return;
  waiting_[number].insert(waiting_[number].end(), frame.begin(), frame.end());
  if (waiting_[number].size() >= kBatch) flush(number);
}

void Journal::flush(int number) {
  if (!waiting_[number].empty()) write(number, waiting_[number]);
  waiting_[number] = std::vector<double>();
}

void Journal::add_row(std::size_t frequency_index, Row& row) {
  for (int number = 0; number < std::ssize(traces_); ++number) flush(number);  // their run is over
  if (file_) write(kRow, frequency_index, row);
}

std::vector<Trace> Journal::finish() {
  if (!file_) return std::move(traces_);
  for (int number = 0; number < std::ssize(traces_); ++number) flush(number);
  write(kEnd);
  if (std::fseek(file_.get(), 0, SEEK_SET) != 0) fail(*results_, std::strerror(errno));
  results_->declare(traces_);
  Archive archive(file_.get(), Archive::Mode::reading);
  std::vector<Index> written(traces_.size());
  std::vector<double> values;
  int number = 0;
  for (archive(number); number != kEnd; archive(number)) {
    if (number == kRow) {
      std::size_t frequency_index = 0;
      Row row;
      archive(frequency_index, row);
      results_->write(frequency_index, row);
    } else {
      archive(values);
      results_->write(traces_[number], written[number], values);
      written[number] += std::ssize(values) / traces_[number].frame_size();
    }
  }
  file_.reset();
  return std::move(traces_);
}

void archive_members(Archive& archive, Journal& journal) {
  constexpr std::int64_t kBlockBytes = 1 << 20;
  std::FILE* file = journal.file_.get();
  std::int64_t left = std::ftell(file);
  archive(journal.traces_, journal.waiting_, left);
  if (std::fseek(file, 0, SEEK_SET) != 0) fail(*journal.results_, std::strerror(errno));
  // However this ends, later records must follow the last.
  const std::unique_ptr<std::FILE, void (*)(std::FILE*)> back_to_end(
      file, [](std::FILE* own) { std::fseek(own, 0, SEEK_END); });
  for (std::vector<std::byte> bytes; left > 0; left -= std::ssize(bytes)) {
    bytes.resize(std::min(left, kBlockBytes));
    if (!archive.is_reading() && std::fread(bytes.data(), bytes.size(), 1, file) != 1)
      fail(*journal.results_, std::strerror(errno));
    archive.block(bytes);
    if (archive.is_reading() &&
        (std::fwrite(bytes.data(), bytes.size(), 1, file) != 1 || std::fflush(file) != 0))
      fail(*journal.results_, std::strerror(errno));
  }
}

}  // namespace afdfd
