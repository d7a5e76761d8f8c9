/* This program's own ioctl() plays the adapter, for libi2c too, and notes the bytes on the wire. */
#include "base/memory.h"
#include "bus/drivers.h"
#include "bus/shapes.h"
#include "runner.h"

#include <errno.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdarg.h>
#include <sys/ioctl.h>

static bool refuses_pairs;
static size_t longest_read = SIZE_MAX;
static uint8_t wire[64];
static size_t wire_length;
static const uint8_t answer[64] = {0x14, 0x3a, 0x00, 0x0c};

static void put(const uint8_t *bytes, size_t length)
{
    memcpy(wire + wire_length, bytes, length);
    wire_length += length;
}

static int play_messages(const struct i2c_rdwr_ioctl_data *request)
{
    if (request->nmsgs == 2 && (refuses_pairs || request->msgs[1].len > longest_read)) {
        errno = EOPNOTSUPP;
        return -1;
    }
    put(request->msgs[0].buf, request->msgs[0].len);
    if (request->nmsgs == 2)
        memcpy(request->msgs[1].buf, answer, request->msgs[1].len);
    return (int)request->nmsgs;
}

/* As the kernel's smbus-protocol document lays the calls out. */
static int play_smbus(const struct i2c_smbus_ioctl_data *request)
{
    union i2c_smbus_data *data = request->data;
    bool reads = request->read_write == I2C_SMBUS_READ;
    put(&request->command, 1);
    if (request->size == I2C_SMBUS_WORD_DATA && reads)
        data->word = (uint16_t)(answer[0] | answer[1] << 8);
    else if (request->size == I2C_SMBUS_WORD_DATA)
        put((uint8_t[]){data->word & 0xff, data->word >> 8}, 2);
    else if (request->size == I2C_SMBUS_BYTE_DATA && reads)
        data->byte = answer[0];
    else if (request->size == I2C_SMBUS_BYTE_DATA)
        put(&data->byte, 1);
    else if (reads)
        memcpy(data->block + 1, answer, data->block[0]);
    else
        put(data->block + 1, data->block[0]);
    return 0;
}

int ioctl(int fd, unsigned long request, ...)
{
    (void)fd;
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    if (request == I2C_RDWR)
        return play_messages(argument);
    return request == I2C_SMBUS ? play_smbus(argument) : 0;
}

static const uint8_t shutter[] = {0x09, 0x02, 0x84};
static uint8_t in[64];

static int send(struct shapes *shapes, size_t out_length, size_t in_length)
{
    wire_length = 0;
    return shapes_send(shapes, -1, &(struct transfer){0x5d, shutter, out_length, in, in_length});
}

static const struct {
    unsigned long functions;
    size_t most_read, length;
} adapters[] = {
    {I2C_FUNC_I2C, 60, 2},
    {I2C_FUNC_SMBUS_I2C_BLOCK, 32, 2},
    {I2C_FUNC_SMBUS_WORD_DATA | I2C_FUNC_SMBUS_BLOCK_DATA, 2, 2},
    {I2C_FUNC_SMBUS_BYTE_DATA, 1, 1},
};

START_TEST(every_kind_of_adapter_moves_the_same_bytes)
{
    struct shapes shapes = {.reads = adapters[_i].functions, .writes = adapters[_i].functions};
    size_t length = adapters[_i].length;
    struct bus bus;
    ck_assert(shapes_set_limits(&shapes, &bus));
    ck_assert_uint_eq(bus.most_read, adapters[_i].most_read);
    ck_assert_int_eq(send(&shapes, 1 + length, 0), 0);
    ck_assert_uint_eq(wire_length, 1 + length);
    ck_assert_mem_eq(wire, shutter, wire_length);
    ck_assert_int_eq(send(&shapes, 1, length), 0);
    ck_assert_uint_eq(wire_length, 1);
    ck_assert_mem_eq(in, answer, length);
}
END_TEST

START_TEST(a_byte_is_never_padded_to_a_word)
{
    struct shapes shapes = {.reads = I2C_FUNC_SMBUS_WORD_DATA, .writes = I2C_FUNC_SMBUS_WORD_DATA};
    ck_assert_int_eq(send(&shapes, 2, 0), EOPNOTSUPP);
    ck_assert_int_eq(send(&shapes, 2, 2), EOPNOTSUPP);
    ck_assert_int_eq(send(&shapes, 1, 1), EOPNOTSUPP);
}
END_TEST

START_TEST(an_adapter_that_refuses_pairs_reads_by_smbus)
{
    refuses_pairs = true;
    struct shapes shapes = {.reads = I2C_FUNC_I2C | I2C_FUNC_SMBUS_WORD_DATA,
                            .writes = I2C_FUNC_I2C};
    struct bus bus;
    ck_assert_int_eq(send(&shapes, 1, _i ? 4 : 2), _i ? EOPNOTSUPP : 0);
    ck_assert_uint_eq(wire_length, _i ? 0 : 1);
    ck_assert(shapes_set_limits(&shapes, &bus));
    ck_assert_uint_eq(bus.most_read, 2);
    ck_assert_uint_eq(bus.most_written, 58);
}
END_TEST

/* The quirks in Linux's i2c-nvidia-gpu.c, i2c-qcom-cci.c, i2c-mt65xx.c and i2c-cp2615.c. */
static const size_t read_quirks[] = {4, 12, 31, 54};

START_TEST(a_read_that_is_too_long_is_shortened_and_keeps_its_pointer_of_two_bytes)
{
    longest_read = read_quirks[_i];
    struct shapes shapes = {.reads = I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL, .writes = I2C_FUNC_I2C};
    struct bus bus;
    ck_assert(shapes_set_limits(&shapes, &bus));
    while (send(&shapes, 2, bus.most_read) != 0) {
        size_t refused = bus.most_read;
        ck_assert(shapes_set_limits(&shapes, &bus));
        ck_assert_uint_lt(bus.most_read, refused);
    }
    ck_assert_uint_ge(2 * bus.most_read, longest_read);
    ck_assert_uint_eq(wire_length, 2);
    ck_assert_mem_eq(in, answer, bus.most_read);
}
END_TEST

/* From each driver's source: what it gives for a NAK, and for a bus that is stuck or gone. */
static const struct {
    const char *driver;
    int nak, fault;
} dialects[] = {
    {"cp2112", ETIMEDOUT, ENODEV},
    {"ch341-i2c", ETIMEDOUT, ENODEV},
    {"ft260", EIO, ENODEV},
    {"mcp2221", ENXIO, EAGAIN},
    {"dln2-i2c", EPROTO, ENODEV},
    {"viperboard-i2c", EPROTO, ENODEV},
    {"s3c-i2c", ECONNREFUSED, ENODEV},
    {"", ECOMM, ETIME}, /* Allwinner's i2c-sunxi.c */
    {"at91_i2c", EREMOTEIO, ETIMEDOUT},
    {"cdns-i2c", ENXIO, ETIMEDOUT},
    {"i2c-bcm2835", EREMOTEIO, ETIMEDOUT},
    {"i2c-bcm2835", EREMOTEIO, EIO},
    {"i2c-qcom-cci", ENXIO, EIO},
    {"i2c-rcar", ENXIO, ETIMEDOUT},
    {"i2c_designware", EREMOTEIO, ETIMEDOUT},
    {"imx-i2c", ENXIO, ETIMEDOUT},
    {"imx-lpi2c", EIO, ETIMEDOUT},
    {"meson-i2c", ENXIO, ETIMEDOUT},
    {"mv64xxx_i2c", EIO, ETIMEDOUT},
    {"omap_i2c", EREMOTEIO, ETIMEDOUT},
    {"rk3x-i2c", ENXIO, ETIMEDOUT},
    {"stm32f7-i2c", ENXIO, EIO},
    {"tegra-i2c", EREMOTEIO, EIO},
};

START_TEST(a_nak_is_told_from_a_fault_of_the_bus)
{
    ck_assert(driver_means_nak(dialects[_i].driver, dialects[_i].nak));
    ck_assert(!driver_means_nak(dialects[_i].driver, dialects[_i].fault));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_kind_of_adapter_moves_the_same_bytes, 0, COUNT_OF(adapters));
    tcase_add_test(tests, a_byte_is_never_padded_to_a_word);
    tcase_add_loop_test(tests, an_adapter_that_refuses_pairs_reads_by_smbus, 0, 2);
    tcase_add_loop_test(tests,
                        a_read_that_is_too_long_is_shortened_and_keeps_its_pointer_of_two_bytes, 0,
                        COUNT_OF(read_quirks));
    tcase_add_loop_test(tests, a_nak_is_told_from_a_fault_of_the_bus, 0, COUNT_OF(dialects));
}
