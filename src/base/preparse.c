/* A build tool: prints the C source of preparsed_documents for the YAML files that it is given. */
#include "base/document.h"
#include "base/textfile.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void print_bytes(const char *name, int number, const struct text *text)
{
    printf("static const char %s_%d[] = \"", name, number);
    for (size_t i = 0; i < text->length; i++)
        printf("\\%03o", (unsigned char)text->bytes[i]);
    printf("\";\n");
}

static size_t add_string(struct text *strings, const char *string)
{
    size_t offset = strings->length;
    if (!string)
        return 0;
    text_append(strings, string, strlen(string) + 1);
    return offset;
}

static void print_node(const struct node *node, struct text *strings)
{
    size_t key = add_string(strings, node->key);
    size_t text = add_string(strings, node->text);
    printf("{%d, %u, %zu, %zu, %zu},\n", node->kind, node->line, node->count, key, text);
    for (const struct node *child = node->first; child; child = child->next)
        print_node(child, strings);
}

static bool print_document(const char *path, int number, struct error *error)
{
    CLEANUP(arena_free) struct arena arena = {0};
    AUTO_TEXT struct text source = {0};
    AUTO_TEXT struct text strings = {0};
    const struct node *root = document_load(path, NULL, &arena, error);
    if (!root || !textfile_read(path, &source, error))
        return false;
    add_string(&strings, "");
    printf("static const struct preparsed_node nodes_%d[] = {\n", number);
    print_node(root, &strings);
    printf("};\n");
    print_bytes("source", number, &source);
    print_bytes("strings", number, &strings);
    return true;
}

int main(int argc, char **argv)
{
    printf("#include \"base/preparsed.h\"\n");
    for (int i = 1; i < argc; i++) {
        struct error error;
        if (!print_document(argv[i], i, &error)) {
            fprintf(stderr, "%s\n", error.message);
            return EXIT_FAILURE;
        }
    }
    printf("const struct preparsed preparsed_documents[] = {\n");
    for (int i = 1; i < argc; i++)
        printf("{source_%d, sizeof source_%d - 1, strings_%d, nodes_%d},\n", i, i, i, i);
    printf("{0}};\n");
    return fflush(stdout) == 0 && !ferror(stdout) ? EXIT_SUCCESS : EXIT_FAILURE;
}
