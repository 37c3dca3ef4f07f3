static bool lki_stream_is_valid(lk_stream stream, size_t floats) {
    return stream.data && stream.stride % sizeof(float) == 0 &&
           (stream.stride == 0 || stream.stride >= floats * sizeof(float));
}

static bool lki_is_absent_or_valid(lk_stream stream, size_t floats) {
    return !stream.data || lki_stream_is_valid(stream, floats);
}

static lk_stream lki_stream_from(lk_stream stream, size_t first) {
    stream.data = lki_stream_at(stream, first);
    return stream;
}
