#include "sim/parts.h"
#include "sim_bench.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

static const char level_7[] = "registers: {1: {name: level, default: 7}}\n";

static void open_toy(void)
{
    open_made_up("value_bits: 16", level_7);
}

static char *state_path(void)
{
    return xasprintf("%s/%s", sim->home.path, home_name(&sim->home, "state").text);
}

START_TEST(equivalent_specs_share_a_board_until_a_power_cycle)
{
    open_board("mt9v111");
    SEND(0x5C, 0x01, 0x00, 0x04);
    open_board("mt9v111@0x48");
    ck_assert_uint_eq(receive(0x48, 0x01, 2), 1);
    open_board("MT9V111@0xB8");
    ck_assert_uint_eq(receive(0x5C, 0x01, 2), 4);
    drive(PIN_RESET, 0x5C, false);
    assert_ok(sim_power_cycle(sim, &error));
    ck_assert_uint_eq(receive(0x5C, 0x01, 2), 1);
}
END_TEST

START_TEST(other_defaults_start_the_board_afresh)
{
    open_toy();
    SEND(0x10, 0x01, 0x00, 0x09);
    open_toy();
    ck_assert_uint_eq(receive(0x10, 0x01, 2), 9);
    open_made_up("value_bits: 16", "registers: {1: {name: level, default: 8}}\n");
    ck_assert_uint_eq(receive(0x10, 0x01, 2), 8);
}
END_TEST

START_TEST(a_damaged_file_starts_afresh)
{
    open_toy();
    SEND(0x10, 0x01, 0x00, 0x09);
    AUTO_FREE char *path = state_path();
    close_board();
    AUTO_CLOSE int fd = open(path, O_WRONLY);
    if (_i == 0)
        ck_assert_int_eq(ftruncate(fd, 10), 0);
    else
        ck_assert_int_eq(pwrite(fd, "this is not a board's state", 27, _i == 1 ? 0 : 100), 27);
    open_toy();
    ck_assert_uint_eq(receive(0x10, 0x00, 4), 0x00420007);
}
END_TEST

START_TEST(a_process_killed_in_a_transfer_blocks_nobody)
{
    open_toy();
    SEND(0x10, 0x01, 0x00, 0x09);
    if (fork() == 0) {
        if (try_board(path_of("toy.yaml")) && state_enter(sim->state, &error))
            raise(SIGKILL);
        _exit(1);
    }
    int status;
    wait(&status);
    ck_assert(WIFSIGNALED(status));
    ck_assert_uint_eq(receive(0x10, 0x01, 2), 9);
}
END_TEST

static bool count_up(unsigned times)
{
    if (!try_board("mt9v111"))
        return false;
    for (unsigned i = 0; i < times; i++) {
        if (!state_enter(sim->state, &error))
            return false;
        unsigned count = simchip_cell(sim->chips, CELL_FRAME_NUMBER);
        if (i % 50 == 0)
            usleep(1);
        simchip_set_cell(sim->chips, CELL_FRAME_NUMBER, count + 1);
        state_leave(sim->state);
    }
    return true;
}

START_TEST(many_first_users_at_once_lose_no_update)
{
    for (int i = 0; i < 8; i++)
        if (fork() == 0)
            _exit(!count_up(500));
    for (int status; wait(&status) > 0;)
        ck_assert_int_eq(status, 0);
    open_board("mt9v111");
    ck_assert_uint_eq(simchip_cell(sim->chips, CELL_FRAME_NUMBER), 4000);
}
END_TEST

START_TEST(state_is_private_wherever_it_is_kept)
{
    umask(0);
    unsetenv("IMAGERCTL_SIM_DIR");
    unsetenv("XDG_RUNTIME_DIR");
    setenv(_i ? "TMPDIR" : "XDG_RUNTIME_DIR", directory, 1);
    open_toy();
    AUTO_FREE char *path = state_path();
    assert_contains(path, path_of(_i ? "imagerctl-" : "imagerctl/"));
    struct stat status;
    ck_assert(stat(sim->home.path, &status) == 0 && (status.st_mode & 0777) == 0700);
    ck_assert(stat(path, &status) == 0 && (status.st_mode & 0777) == 0600);
}
END_TEST

START_TEST(a_link_in_place_of_the_file_is_refused)
{
    open_board("mt9v111");
    AUTO_FREE char *path = state_path();
    close(creat(path_of("other"), 0600));
    unlink(path);
    ck_assert_int_eq((_i ? link : symlink)(path_of("other"), path), 0);
    ck_assert(!try_board("mt9v111"));
    assert_contains(error.message, "link");
    struct stat status;
    ck_assert(stat(path_of("other"), &status) == 0 && status.st_size == 0);
}
END_TEST

START_TEST(a_linked_or_open_directory_is_refused)
{
    ck_assert_int_eq(symlink(directory, path_of("state")), 0);
    setenv("IMAGERCTL_SIM_DIR", path_of("state/"), 1);
    ck_assert(!try_board("mt9v111"));
    assert_contains(error.message, "symbolic link");
    chmod(directory, 0777);
    setenv("IMAGERCTL_SIM_DIR", directory, 1);
    ck_assert(!try_board("mt9v111"));
    assert_contains(error.message, "anyone may write");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, make_bench, remove_bench);
    tcase_add_test(tests, equivalent_specs_share_a_board_until_a_power_cycle);
    tcase_add_test(tests, other_defaults_start_the_board_afresh);
    tcase_add_loop_test(tests, a_damaged_file_starts_afresh, 0, 3);
    tcase_add_test(tests, a_process_killed_in_a_transfer_blocks_nobody);
    tcase_add_test(tests, many_first_users_at_once_lose_no_update);
    tcase_add_loop_test(tests, state_is_private_wherever_it_is_kept, 0, 2);
    tcase_add_loop_test(tests, a_link_in_place_of_the_file_is_refused, 0, 2);
    tcase_add_test(tests, a_linked_or_open_directory_is_refused);
}
