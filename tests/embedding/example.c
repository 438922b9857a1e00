/* Embeds Nabella: two sessions in one process, which define the same name differently.
 *
 *     cc example.c $(pkg-config --cflags --libs nabella)
 */
#include <nabella/nabella.h>

#include <stdio.h>

static void run(const char *label, nb_assistant *assistant, const char *commands)
{
    if (nb_assistant_run(assistant, commands))
        return;
    const nb_failure *failure = nb_assistant_failure(assistant);
    printf("%s: line %zu, column %zu: %s\n", label, failure->line, failure->column,
           failure->message);
}

static bool try_proof(const char *label, nb_assistant *assistant)
{
    run(label, assistant, "Theorem z_is_small : small z.\nsearch.");
    if (nb_assistant_theorem(assistant, "z_is_small") == NB_THEOREM_PROVED) {
        printf("%s: proved\n", label);
        return true;
    }
    const char *state = nb_assistant_proof_state(assistant);
    printf("%s: still to prove%s", label, state ? state : "\n");
    return false;
}

int main(void)
{
    nb_assistant *first = nb_assistant_new(0);
    nb_assistant *second = nb_assistant_new(0);
    bool as_expected = first && second;
    if (as_expected) {
        run("first", first, "Kind nat type. Type z nat. Define small : nat -> prop by small z.");
        run("second", second,
            "Kind nat type. Type z, one nat. Define small : nat -> prop by small one.");
        as_expected = try_proof("first", first) && !try_proof("second", second);
    }
    nb_assistant_free(first);
    nb_assistant_free(second);
    return as_expected ? 0 : 1;
}
