/* One set a line. */
#include "input/formats/formats.h"

Status read_sets(Reader *reader) {
    Sheet *sheet = &reader->sheet;
    Draft *draft = &reader->draft;
    draft->dataset.shape = SHAPE_SETS;
    sheet->tight_comments = false;
    sheet_guess_delimiter(sheet);
    sheet->comments = 0;
    for (; sheet_row(sheet); draft->sets.count++) {
        if (draft->sets.count == MAX_ITEMS)
            return REFUSE_AS(&reader->scanner, PCOVER_TOO_LARGE, "there are more than %d sets",
                             MAX_ITEMS);
        for (int32_t i = 0; i < sheet->count; i++) {
            int32_t member = 0;
            if (text_size(sheet->field[i]) == 0)
                continue;
            TRY(reader_name(reader, &draft->members, sheet->field[i], "member", &member));
            TRY(reader_pair(reader, draft->sets.count, member));
        }
    }
    if (draft->sets.count == 0)
        return REFUSE(&reader->scanner, "the file holds no set");
    if (sheet->comments > 0)
        NOTE(reader, "%s", "comment lines are no sets, and get no number");
    return PCOVER_OK;
}
