#include "study/point_tasks.hpp"

#include "core/interrupt.hpp"
#include "core/memory.hpp"
#include "core/parallel.hpp"
#include "linalg/blas.hpp"
#include "output/piece.hpp"

namespace afdfd {

static void archive_members(Archive& archive, Notice& notice) {
  archive(notice.kind, notice.text, notice.subject, notice.number, notice.count);
}

namespace {

/// Keeps the message of an error that another process caught, place and all.
class RelayedInputError final : public InputError {
 public:
  explicit RelayedInputError(const std::string& message) : InputError({}, ""), message_(message) {}

  const char* what() const noexcept override { return message_.what(); }

 private:
  std::runtime_error message_;
};

class RelayedProgress final : public Progress {
 public:
  explicit RelayedProgress(const std::function<void(const Notice&)>& tell) : tell_(tell) {}

  void step(const std::string& description, double seconds_left) override {
    tell_({Notice::Kind::step, description, "", seconds_left});
  }

 private:
  const std::function<void(const Notice&)>& tell_;
};

}  // namespace

int most_workers(const RunOptions& options, double bytes_each) {
  // A prediction may be this much too low, and the parent and the page cache need room too.
  constexpr double kShareOfMemory = 0.75;
  if (!options.side_by_side) return 1;
  return static_cast<int>(std::clamp<double>(kShareOfMemory * free_memory_bytes() / bytes_each, 1,
                                             std::min(thread_count(), available_cores())));
}

int PointTasks::workers_for(Index count, double bytes_each) const {
  return static_cast<int>(std::clamp<Index>(count, 1, most_workers(options, bytes_each)));
}

void PointTasks::perform_tasks(Index count, int workers) {
  threads_each_ = std::max(1, thread_count() / workers);
  const BlasThreads for_blas(std::min(threads_each_, blas_threads()));  // which the workers inherit
  if (count > 0) perform_all(*this, count, options.side_by_side ? workers : 0);
}

void PointTasks::perform(Index task, int worker, const Send& send) {
  const ThreadCount threads(threads_each_);
  const Tell tell = [&](const Notice& notice) { send(Archive::pack(notice)); };
  RelayedProgress progress(tell);
  RunOptions own = options;
  own.progress = &progress;
  try {
    work(task, worker, own, tell);
  } catch (const Interrupted&) {
    throw;
  } catch (const InputError& error) {
    tell({Notice::Kind::bad_input, error.what()});
  } catch (const StoreError& error) {
    tell({Notice::Kind::store_failure, error.what()});
  } catch (const std::exception& error) {
    tell({Notice::Kind::failure, cause_of(error)});
  }
}

void PointTasks::hear(Index task, const std::string& message) {
  Notice notice;
  Archive{message}(notice);
  if (notice.kind == Notice::Kind::warning) {
    warnings_.add(point_of(task), {notice.subject, notice.text});
  } else {
    take(task, notice);
  }
}

void PointTasks::lose(Index task, int /*worker*/, const std::string& cause) {
  take(task, {Notice::Kind::failure, cause});
}

void PointTasks::tell_warnings(const std::vector<Warning>& all, const Tell& tell) {
  for (const Warning& warning : all) tell({Notice::Kind::warning, warning.message, warning.subject});
}

void PointTasks::fail(Index task, const Notice& notice) const {
  const std::string label = points.label(point_of(task));
  const std::string message = label.empty() || notice.kind == Notice::Kind::store_failure
                                  ? notice.text
                                  : notice.text + " (with " + label + ")";
  if (notice.kind == Notice::Kind::bad_input) throw RelayedInputError(message);
  throw RunError(message);
}

}  // namespace afdfd
