#include "bus/shapes.h"

#include "base/memory.h"

#include <errno.h>
#include <i2c/smbus.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <string.h>
#include <sys/ioctl.h>

/*
 * USB adapters move 60 or 61 bytes in a report. A CP2112 refuses a longer write, and an FT260 under
 * older kernels a longer read. A write leaves room for a pointer of two bytes.
 */
enum {
    LONGEST_READ = 60,
    LONGEST_WRITE = 58,
    WORD = 2,
};

/* These return a negative errno on failure, as libi2c does. */

static int send_messages(int fd, const struct transfer *transfer)
{
    uint16_t address = (uint16_t)transfer->address;
    struct i2c_msg messages[] = {
        {.addr = address, .len = (uint16_t)transfer->out_length, .buf = (uint8_t *)transfer->out},
        {.addr = address,
         .flags = I2C_M_RD,
         .len = (uint16_t)transfer->in_length,
         .buf = transfer->in},
    };
    struct i2c_rdwr_ioctl_data request = {.msgs = messages, .nmsgs = transfer->in_length ? 2 : 1};
    int done = ioctl(fd, I2C_RDWR, &request);
    if (done < 0)
        return -errno;
    /* Some adapters report a NAK by stopping short. */
    return (unsigned)done == request.nmsgs ? 0 : -EREMOTEIO;
}

static int read_block(int fd, const struct transfer *transfer)
{
    uint8_t length = (uint8_t)transfer->in_length;
    uint8_t block[I2C_SMBUS_BLOCK_MAX];
    int got = i2c_smbus_read_i2c_block_data(fd, transfer->out[0], length, block);
    if (got != length)
        return got < 0 ? got : -EPROTO;
    memcpy(transfer->in, block, length);
    return 0;
}

/* An SMBus word's low byte is the first on the wire. */
static int read_word(int fd, const struct transfer *transfer)
{
    int word = i2c_smbus_read_word_data(fd, transfer->out[0]);
    if (word >= 0) {
        transfer->in[0] = (uint8_t)word;
        transfer->in[1] = (uint8_t)(word >> 8);
    }
    return word;
}

static int read_byte(int fd, const struct transfer *transfer)
{
    int byte = i2c_smbus_read_byte_data(fd, transfer->out[0]);
    if (byte >= 0)
        transfer->in[0] = (uint8_t)byte;
    return byte;
}

static int write_block(int fd, const struct transfer *transfer)
{
    const uint8_t *out = transfer->out;
    return i2c_smbus_write_i2c_block_data(fd, out[0], (uint8_t)(transfer->out_length - 1), out + 1);
}

static int write_word(int fd, const struct transfer *transfer)
{
    const uint8_t *out = transfer->out;
    return i2c_smbus_write_word_data(fd, out[0], (uint16_t)(out[1] | out[2] << 8));
}

static int write_byte(int fd, const struct transfer *transfer)
{
    return i2c_smbus_write_byte_data(fd, transfer->out[0], transfer->out[1]);
}

static int write_pointer(int fd, const struct transfer *transfer)
{
    return i2c_smbus_write_byte(fd, transfer->out[0]);
}

/* Best first. The SMBus "block" call is missing because it sends a count as well. */
static const struct shape {
    bool reads;
    unsigned long function;
    size_t least, most; /* data bytes after the pointer */
    int (*send)(int fd, const struct transfer *transfer);
} table[] = {
    {true, I2C_FUNC_I2C, 1, LONGEST_READ, send_messages},
    {true, I2C_FUNC_SMBUS_READ_I2C_BLOCK, 1, I2C_SMBUS_BLOCK_MAX, read_block},
    {true, I2C_FUNC_SMBUS_READ_WORD_DATA, 2, 2, read_word},
    {true, I2C_FUNC_SMBUS_READ_BYTE_DATA, 1, 1, read_byte},
    {false, I2C_FUNC_I2C, 0, LONGEST_WRITE, send_messages},
    {false, I2C_FUNC_SMBUS_WRITE_I2C_BLOCK, 1, I2C_SMBUS_BLOCK_MAX, write_block},
    {false, I2C_FUNC_SMBUS_WRITE_WORD_DATA, 2, 2, write_word},
    {false, I2C_FUNC_SMBUS_WRITE_BYTE_DATA, 1, 1, write_byte},
    {false, I2C_FUNC_SMBUS_WRITE_BYTE, 0, 0, write_pointer},
};

static size_t most_bytes(bool reads, unsigned long functions)
{
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        if (table[i].reads == reads && (functions & table[i].function))
            return table[i].most;
    }
    return 0;
}

bool shapes_set_limits(const struct shapes *shapes, struct bus *bus)
{
    size_t most_read = most_bytes(true, shapes->reads);
    size_t most_written = most_bytes(false, shapes->writes);
    if (!most_read || !most_written)
        return false;
    bool limited = shapes->longest_read && shapes->longest_read < most_read;
    bus->most_read = limited ? shapes->longest_read : most_read;
    bus->most_written = most_written;
    return true;
}

static bool fits(const struct shape *shape, const struct transfer *transfer)
{
    if (shape->reads != (transfer->in_length > 0) || !transfer->out_length)
        return false;
    size_t data = shape->reads ? transfer->in_length : transfer->out_length - 1;
    /* Only plain messages know a pointer of two bytes. */
    if (shape->function == I2C_FUNC_I2C)
        return data <= shape->most + !shape->reads;
    return data >= shape->least && data <= shape->most &&
           (!shape->reads || transfer->out_length == 1);
}

/* Where an adapter lacks this SMBus call but has plain I2C, the kernel makes it of that. */
static int read_alone(int fd, const struct transfer *transfer)
{
    if (ioctl(fd, I2C_SLAVE_FORCE, (unsigned long)transfer->address) < 0)
        return errno;
    int byte = i2c_smbus_read_byte(fd);
    if (byte < 0)
        return -byte;
    transfer->in[0] = (uint8_t)byte;
    return 0;
}

int shapes_send(struct shapes *shapes, int fd, const struct transfer *transfer)
{
    if (!transfer->out_length && transfer->in_length == 1)
        return read_alone(fd, transfer);
    unsigned long *functions = transfer->in_length ? &shapes->reads : &shapes->writes;
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        const struct shape *shape = &table[i];
        if (!(*functions & shape->function) || !fits(shape, transfer))
            continue;
        /* Forced, since the caller has asked about drivers already. */
        if (shape->function != I2C_FUNC_I2C &&
            ioctl(fd, I2C_SLAVE_FORCE, (unsigned long)transfer->address) < 0)
            return errno;
        int result = shape->send(fd, transfer);
        if (result != -EOPNOTSUPP)
            return result < 0 ? -result : 0;
        /* It may be the length alone: Qualcomm's camera controller reads 12 bytes at most. */
        if (transfer->in_length > WORD) {
            shapes->longest_read = (transfer->in_length + 1) / 2;
            break;
        }
        *functions &= ~shape->function;
    }
    return EOPNOTSUPP;
}
