/* The profiles on this machine. Each is parsed at most once, and only as far as needed. */
#ifndef PROFILE_CATALOG_H
#define PROFILE_CATALOG_H

#include "base/notes.h"
#include "profile/profile.h"

struct catalog;

/*
 * Searches, earlier places hiding later ones: $IMAGERCTL_PROFILE_PATH (directories between
 * colons), $XDG_CONFIG_HOME/imagerctl/profiles, then the profiles that came with this binary, in
 * the source tree or installed. A profile is a NAME.yaml directly in one of these. Reads nothing
 * yet.
 */
struct catalog *catalog_new(const struct notes *notes);
void catalog_free(struct catalog *catalog);

/*
 * Every profile's identity, by name. A file whose identity is broken gets a note and is left out.
 * Fails, naming the places searched, when there is no profile at all.
 */
MUST_CHECK bool catalog_identities(struct catalog *catalog, const struct identity *const **list,
                                   size_t *count, struct error *error);

/* The paths of all profiles, broken ones too, by name. */
size_t catalog_paths(struct catalog *catalog, const char *const **paths);

/* Those in each place's raw/, which catalog_profile() finds and the two above leave out. */
size_t catalog_raw_names(struct catalog *catalog, const char *const **names);

/*
 * A whole profile, which the catalog owns: by name in any letter case, or by path (anything with
 * a '/' or ending in .yaml or .yml). Fails with STATUS_USAGE and the nearest names.
 */
const struct profile *catalog_profile(struct catalog *catalog, const char *which,
                                      struct error *error);

#endif
