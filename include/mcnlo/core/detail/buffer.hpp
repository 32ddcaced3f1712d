#pragma once

#include <cstddef>
#include <limits>
#include <new>
#include <type_traits>

namespace mcnlo::detail {

[[nodiscard, gnu::noinline]] inline void* allocate(std::size_t count, std::size_t size,
                                                   std::align_val_t alignment) {
    if (count > std::numeric_limits<std::ptrdiff_t>::max() / size) {
        throw std::bad_array_new_length{};
    }
    return ::operator new(count * size, alignment);
}

/// Checks an index where the standard containers do.
[[nodiscard, gnu::always_inline]] inline std::size_t inside(std::size_t index,
                                                            [[maybe_unused]] std::size_t size) {
#if defined(_GLIBCXX_ASSERTIONS)
    if (index >= size) {
        __builtin_trap();
    }
#endif
    return index;
}

/// The few members of std::vector that private lists need. Each further type of std::vector costs
/// users build time (docs/architecture.md). Moving a T must not throw.
template <class T>
class Buffer {
public:
    Buffer() = default;
    explicit Buffer(std::size_t size) : Buffer{} { resize(size); }

    [[gnu::noinline]] Buffer(const Buffer& other) : Buffer{} {
        reserve(other.size_);
        for (; size_ < other.size_; ++size_) {
            new (data_ + size_) T(other.data_[size_]);
        }
    }
    Buffer(Buffer&& other) noexcept
        : data_{other.data_}, size_{other.size_}, capacity_{other.capacity_} {
        other.data_ = nullptr;
        other.size_ = other.capacity_ = 0;
    }
    Buffer& operator=(Buffer other) noexcept {
        this->~Buffer();
        return *new (this) Buffer(static_cast<Buffer&&>(other));
    }
    ~Buffer() {
        if constexpr (!std::is_trivially_copyable_v<T>) {
            shrink(0);
        }
        ::operator delete(data_, alignment());
    }

    [[nodiscard]] std::size_t size() const { return size_; }
    [[nodiscard]] bool empty() const { return size_ == 0; }
    [[nodiscard]] T* data() { return data_; }
    [[nodiscard]] const T* data() const { return data_; }
    [[nodiscard]] T* begin() { return data_; }
    [[nodiscard]] const T* begin() const { return data_; }
    [[nodiscard]] T* end() { return data_ + size_; }
    [[nodiscard]] const T* end() const { return data_ + size_; }
    [[nodiscard]] T& operator[](std::size_t i) { return data_[inside(i, size_)]; }
    [[nodiscard]] const T& operator[](std::size_t i) const { return data_[inside(i, size_)]; }

    void push_back(T value) {
        if (size_ == capacity_) {
            reserve(2 * size_ + 4);
        }
        new (data_ + size_) T(static_cast<T&&>(value));
        ++size_;
    }

    /// New elements are value-initialised.
    void resize(std::size_t size) {
        if constexpr (!std::is_trivially_copyable_v<T>) {
            shrink(size);
        }
        reserve(size);
        for (; size_ < size; ++size_) {
            new (data_ + size_) T();
        }
        size_ = size;
    }

    [[gnu::noinline]] void reserve(std::size_t capacity) {
        if (capacity <= capacity_) {
            return;
        }
        T* const larger = static_cast<T*>(allocate(capacity, sizeof(T), alignment()));
        for (std::size_t i = 0; i < size_; ++i) {
            new (larger + i) T(static_cast<T&&>(data_[i]));
            data_[i].~T();
        }
        ::operator delete(data_, alignment());
        data_ = larger;
        capacity_ = capacity;
    }

private:
    static constexpr std::align_val_t alignment() { return std::align_val_t{alignof(T)}; }

    [[gnu::noinline]] void shrink(std::size_t size) {
        for (; size_ > size; --size_) {
            data_[size_ - 1].~T();
        }
    }

    T* data_ = nullptr;
    std::size_t size_ = 0;
    std::size_t capacity_ = 0;
};

}  // namespace mcnlo::detail
