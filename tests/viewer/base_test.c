#include "base/memory.h"
#include "base/parallel.h"
#include "base/system.h"
#include "base/thread.h"
#include "check.h"
#include "faults.h"
#include "model/model.h"
#include "support.h"

TEST(sizes_that_overflow_are_refused_and_empty_arrays_are_not) {
    CHECK(!memory_allocate(SIZE_MAX / 2 + 2, 2));
    CHECK(!memory_allocate_zeroed(SIZE_MAX / 2 + 2, 2));
    CHECK(!memory_copy("", SIZE_MAX / 4 + 1, 4));
    void *empty[] = {memory_allocate(0, 8), memory_allocate(8, 0), memory_allocate_zeroed(0, 8),
                     memory_copy(NULL, 0, 8)};
    for (size_t i = 0; i < 4; i++) {
        CHECK(empty[i] != NULL);
        memory_free(empty[i]);
    }
}

TEST(an_array_grows_in_few_steps_and_outlasts_a_failed_one) {
    int *values = NULL;
    size_t capacity = 0;
    const size_t before = faults_allocation_count();
    for (int i = 0; i < 10000; i++) {
        REQUIRE(memory_reserve(&values, &capacity, (size_t)i + 1, sizeof *values));
        values[i] = i;
    }
    CHECK(faults_allocation_count() - before < 20);
    const size_t held = capacity;
    CHECK(!memory_reserve(&values, &capacity, SIZE_MAX / 2, sizeof *values));
    CHECK(capacity == held && values[9999] == 9999);
    memory_free(values);
}

static void count_call(void *context, size_t index) { ((int *)context)[index]++; }

TEST(parallel_jobs_each_run_exactly_once) {
    int calls[1001] = {0};
    parallel_for(0, count_call, calls);
    parallel_for(1000, count_call, calls);
    for (size_t i = 0; i <= 1000; i++) CHECK_EQUAL(calls[i], i < 1000);
}

static void answer_flag(void *context) {
    bool *flags = context;
    while (!thread_await_flag(&flags[0], 1)) continue;
    thread_set_flag(&flags[1]);
}

TEST(a_wait_for_a_flag_ends_when_another_thread_sets_it_or_when_the_time_is_up) {
    bool flags[2] = {false, false};
    Thread thread;
    REQUIRE(thread_start(&thread, answer_flag, flags));
    const double started = clock_seconds();
    CHECK(!thread_await_flag(&flags[1], 0) && !thread_await_flag(&flags[1], 0.05));
    CHECK(clock_seconds() - started > 0.04);
    thread_set_flag(&flags[0]);
    CHECK(thread_await_flag(&flags[1], 60));
    thread_join(&thread);
}

TEST(only_printable_utf8_passes_unescaped) {
    static const char *const cases[][2] = {
        {"plain \\ text", "plain \\ text"},
        {"\xc3\xa9 \xe6\x9c\xa8 \xf0\x9f\x8c\x8d", "\xc3\xa9 \xe6\x9c\xa8 \xf0\x9f\x8c\x8d"},
        {"\033[31m\n\177", "\\x1b[31m\\x0a\\x7f"},
        {"\xc2\x9b", "\\xc2\\x9b"},                   /* a C1 control */
        {"\xe9t\xe9", "\\xe9t\\xe9"},                 /* Latin-1 */
        {"\xc0\xaf", "\\xc0\\xaf"},                   /* overlong */
        {"\xed\xa0\x80", "\\xed\\xa0\\x80"},          /* a surrogate */
        {"\xe2\x80\xa8", "\\xe2\\x80\\xa8"},          /* a line separator */
        {"\xf4\x90\x80\x80", "\\xf4\\x90\\x80\\x80"}, /* past the last character */
        {"\xff\xe6\x9c", "\\xff\\xe6\\x9c"},          /* cut short */
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        check_context("case %zu", i);
        char escaped[64];
        escape_text(escaped, sizeof escaped, cases[i][0]);
        CHECK(strcmp(escaped, cases[i][1]) == 0);
    }
}

TEST(escaped_text_is_cut_between_characters) {
    char escaped[5];
    escape_text(escaped, sizeof escaped, "abc\xc3\xa9");
    CHECK(strcmp(escaped, "abc") == 0);
    escape_text(escaped, sizeof escaped, "a\n");
    CHECK(strcmp(escaped, "a") == 0);
}

TEST(a_report_keeps_the_first_error_and_passes_on_every_warning) {
    test_report collected;
    Report *report = test_report_start(&collected);
    CHECK(!report_error(report, "first %s", "\n"));
    CHECK(!report_out_of_memory(report, "second"));
    CHECK(strcmp(report->error, "first \\x0a") == 0 && !report->out_of_memory);
    report_warning(report, "one");
    report_warning(report, "two%c", '\r');
    CHECK_CONTAINS(collected.warnings, "one\ntwo\\x0d");
    CHECK_EQUAL(report->warning_count, 2);
}

TEST(a_model_can_be_freed_after_any_failed_addition) {
    const size_t live = faults_live_bytes();
    for (size_t successes = 0, failed = 1; failed; successes++) {
        Model growing = {0};
        faults_arm(successes);
        const bool added = model_add_material(&growing, "paint") && model_add_texture(&growing, "name", "path") &&
                           model_add_mesh(&growing, 0) && model_add_placement(&growing, 0) &&
                           model_add_file(&growing, "file");
        failed = faults_disarm();
        CHECK(added != (bool)failed);
        model_free(&growing);
        CHECK_EQUAL(faults_live_bytes(), live);
    }
}
