// Reading the cases that cases.py writes: words and numbers, with a count before each list.
#include <stdlib.h>
#include <string.h>

#include "runner.h"

static void next_word(FILE *file, char word[NAME_SIZE]) {
    if (fscanf(file, "%63s", word) != 1)
        abort();
}

static double next_number(FILE *file) {
    char word[NAME_SIZE];
    next_word(file, word);
    return strtod(word, NULL);
}

static size_t next_size(FILE *file) {
    return (size_t)next_number(file);
}

static int next_choice(FILE *file, const char *const *choices) {
    char word[NAME_SIZE];
    next_word(file, word);
    for (int i = 0; choices[i]; i++)
        if (strcmp(word, choices[i]) == 0)
            return i;
    abort();
}

static Type next_type(FILE *file) {
    return (Type)next_choice(file, (const char *const[]){"f32", "f64", "u16", NULL});
}

static void *allocate(size_t count, size_t size) {
    void *memory = calloc(count + 1, size);
    if (!memory)
        abort();
    return memory;
}

static Numbers next_numbers(FILE *file) {
    Numbers numbers = {.count = next_size(file)};
    numbers.at = allocate(numbers.count, sizeof(double));
    for (size_t i = 0; i < numbers.count; i++)
        numbers.at[i] = next_number(file);
    return numbers;
}

static void read_round(FILE *file, Round *round) {
    round->params = next_numbers(file);
    round->record_count = next_size(file);
    round->records = allocate(round->record_count, sizeof(Record));
    for (size_t i = 0; i < round->record_count; i++) {
        Record *record = &round->records[i];
        record->column = next_size(file);
        record->row = next_size(file);
        record->inputs = next_numbers(file);
        record->limits = next_numbers(file);
    }
}

bool read_case(FILE *file, Case *test) {
    if (fscanf(file, "%63s", test->name) != 1)
        return false;
    test->shape = (Shape)next_choice(
        file, (const char *const[]){"records", "raster", "single", "batch", NULL});
    test->layout =
        (Layout)next_choice(file, (const char *const[]){"packed", "strided", "planar", NULL});
    test->in.type = next_type(file);
    test->out.type = next_type(file);
    test->param_type = next_type(file);
    test->in.size = next_size(file);
    test->out.size = next_size(file);
    test->threads = next_size(file);
    test->streams = next_size(file);
    test->in.places = next_numbers(file);
    test->out.places = next_numbers(file);
    test->round_count = next_size(file);
    test->rounds = allocate(test->round_count, sizeof(Round));
    for (size_t i = 0; i < test->round_count; i++)
        read_round(file, &test->rounds[i]);
    return true;
}

void free_case(Case *test) {
    for (size_t i = 0; i < test->round_count; i++) {
        Round *round = &test->rounds[i];
        for (size_t j = 0; j < round->record_count; j++) {
            free(round->records[j].inputs.at);
            free(round->records[j].limits.at);
        }
        free(round->records);
        free(round->params.at);
    }
    free(test->rounds);
    free(test->in.places.at);
    free(test->out.places.at);
}
