#include "base/preparsed.h"

const struct preparsed preparsed_documents[] = {{0}};
