/* A simulated board in a directory of its own, for the simulator's tests. */
#ifndef TESTS_UNIT_SIM_BENCH_H
#define TESTS_UNIT_SIM_BENCH_H

#include "base/memory.h"
#include "runner.h"
#include "sim/sim.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>

#define assert_ok(call) ck_assert_msg(call, "%s", error.message)
#define BYTES(...) (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__})
#define SEND(address, ...) assert_ok(exchange(address, BYTES(__VA_ARGS__), NULL, 0))

static char directory[] = "/tmp/imagerctl-test-XXXXXX";
static struct error error;
static struct catalog *catalog;
static struct sim *sim;
static struct bus *bus;

static inline void close_board(void)
{
    if (bus)
        bus->ops->close(bus);
    sim_close(sim);
    if (catalog)
        catalog_free(catalog);
    bus = NULL;
    sim = NULL;
    catalog = NULL;
}

/* As a new process would. */
static inline bool try_board(const char *spec)
{
    static const struct notes no_notes = {0};
    close_board();
    catalog = catalog_new(&no_notes);
    sim = sim_open(spec, catalog, 0, &error);
    bus = sim ? sim_bus(sim) : NULL;
    return sim != NULL;
}

static inline void open_board(const char *spec)
{
    assert_ok(try_board(spec));
}

/* Valid until the next call. */
static inline const char *path_of(const char *name)
{
    static char path[256];
    snprintf(path, sizeof path, "%s/%s", directory, name);
    return path;
}

/* A board with one chip, at 0x10, whose profile is a head and then `rest`. */
static inline void open_made_up(const char *widths, const char *rest)
{
    FILE *file = fopen(path_of("toy.yaml"), "w");
    ck_assert_ptr_nonnull(file);
    fprintf(file,
            "format: 1\nname: toy\nbus: {addresses: [0x10], %s}\n"
            "identity: {title: Toy, version: {address: 0, value: 0x42}}\n%s",
            widths, rest);
    fclose(file);
    open_board(path_of("toy.yaml"));
}

static inline bool exchange(unsigned address, const uint8_t *out, size_t out_length, uint8_t *in,
                            size_t in_length)
{
    return bus->ops->transfer(bus, &(struct transfer){address, out, out_length, in, in_length},
                              &error);
}

/* Up to four bytes from a register on, the first highest. */
static inline uint32_t receive(unsigned address, uint8_t pointer, size_t length)
{
    uint8_t in[4];
    assert_ok(exchange(address, &pointer, 1, in, length));
    uint32_t value = 0;
    for (size_t i = 0; i < length; i++)
        value = value << 8 | in[i];
    return value;
}

static inline void drive(enum pin pin, unsigned address, bool high)
{
    struct line *line = sim_line(sim, pin, "line", address, false);
    assert_ok(line->ops->drive(line, high, &error));
    line->ops->close(line);
}

static inline void make_bench(void)
{
    memset(directory + strlen(directory) - 6, 'X', 6);
    ck_assert_ptr_nonnull(mkdtemp(directory));
    setenv("IMAGERCTL_SIM_DIR", path_of("state"), 1);
    setenv("IMAGERCTL_PROFILE_PATH", "profiles", 1);
}

static inline int remove_entry(const char *path, const struct stat *status, int type,
                               struct FTW *place)
{
    (void)status;
    (void)type;
    (void)place;
    return remove(path);
}

static inline void remove_bench(void)
{
    close_board();
    nftw(directory, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
}

#endif
