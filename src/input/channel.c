#include "input/channel.h"

#include <stdarg.h>
#include <stdio.h>

void channel_note(const Channel *channel, const char *format, ...) {
    if (!channel->note)
        return;
    Error note;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(note.message, sizeof note.message, format, arguments);
    va_end(arguments);
    channel->note(channel->context, note.message);
}
