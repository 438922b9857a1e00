#include "project/digest.h"

#include <pthread.h>
#include <sodium/core.h>
#include <sodium/crypto_generichash_blake2b.h>
#include <string.h>

/* It picks the fastest code for the processor. If it fails, the portable code gives the same. */
static void start_sodium(void)
{
    (void)!sodium_init();
}

nb_digest nb_digest_of(const void *bytes, size_t length)
{
    static pthread_once_t started = PTHREAD_ONCE_INIT;
    pthread_once(&started, start_sodium);
    nb_digest digest;
    crypto_generichash_blake2b((unsigned char *)&digest, sizeof digest, bytes, length, NULL, 0);
    return digest;
}

nb_digest nb_digest_of_all(nb_digests parts)
{
    return nb_digest_of(parts.at, parts.count * sizeof *parts.at);
}

nb_digest nb_digest_join(nb_digest first, nb_digest second)
{
    const nb_digest both[] = {first, second};
    return nb_digest_of(both, sizeof both);
}

nb_digest nb_digest_with_text(nb_digest digest, const char *text)
{
    return nb_digest_join(digest, nb_digest_of(text, strlen(text)));
}

nb_digest nb_digest_with_number(nb_digest digest, uint64_t number)
{
    return nb_digest_join(digest, (nb_digest){0, number});
}
