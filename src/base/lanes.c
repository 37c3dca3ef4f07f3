/* Each function lets its kernel run until it stops, gives the next group to the inline function, and goes on. */
static size_t lki_group_end(size_t first, size_t count) {
    return count - first < lki_width ? count : first + lki_width;
}
