#include "os/width.h"

#include <locale.h>
#include <pthread.h>
#include <sys/ioctl.h>
#include <wchar.h>
#ifdef __APPLE__
#include <xlocale.h>
#endif

/* Our text is UTF-8 whatever the locale of the process, which a library must not change. */
static locale_t unicode;

static void find_locale(void)
{
    static const char *const names[] = {"C.UTF-8", "en_US.UTF-8", "UTF-8", ""};
    for (size_t i = 0; !unicode && i < sizeof names / sizeof *names; i++)
        unicode = newlocale(LC_CTYPE_MASK, names[i], (locale_t)0);
}

size_t nb_character_width(uint32_t character)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    if (character < 0x80 || pthread_once(&once, find_locale) != 0 || !unicode)
        return 1;
    const locale_t before = uselocale(unicode);
    const int width = wcwidth((wchar_t)character);
    (void)uselocale(before);
    return width < 0 ? 1 : (size_t)width;
}

nb_terminal_size nb_size_of_terminal(int file)
{
    enum { USUAL_COLUMNS = 80, USUAL_ROWS = 24 };
    struct winsize size = {0};
    (void)ioctl(file, TIOCGWINSZ, &size);
    return (nb_terminal_size){size.ws_col ? size.ws_col : USUAL_COLUMNS,
                              size.ws_row ? size.ws_row : USUAL_ROWS};
}
