#pragma once

#include <string>

namespace afdfd {

/// The most that this process has held in RAM.
double peak_memory_bytes();

/// The least of the machine's RAM and swap, the control group's limit and the address-space limit.
double memory_limit_bytes();

/// The same, unless other programs leave less RAM than that just now.
double free_memory_bytes();

/// Throws RunError, so that a job too large ends with a message and not by the kernel's hand.
void require_memory(double bytes, const std::string& purpose);

/// An error's message, or for std::bad_alloc one that a user can act on.
std::string cause_of(const std::exception& error);

/// Whether a limit counts memory that is mapped but never used.
bool has_address_limit();

/// Makes the heap keep what is freed, and grow in huge pages. Faults on small pages would take as long as a
/// 2D solve. This changes the whole process, so it is for programs to call, not libraries.
void tune_heap();

/// Gives the heap's unused pages back to the system.
void release_free_memory();

/// For memory that has not been touched yet. It does nothing to a small block.
void prefer_huge_pages(void* memory, std::size_t bytes);

/// As in "1.2 GB".
std::string format_bytes(double bytes);

}  // namespace afdfd
