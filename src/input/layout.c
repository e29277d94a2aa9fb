#include "input/layout.h"

#define FROM                                                                                       \
    "from source src fromid sourceid fromnode fromnodeid sourcenode node1 id1 vertex1 nodea "      \
    "startnode start tail"
#define TO                                                                                         \
    "to target dst dest toid targetid tonode tonodeid targetnode node2 id2 vertex2 nodeb endnode " \
    "end head destination"
#define DISTANCE                                                                                   \
    "distance dist distancem distancekm distancemeters distancemetres distancemiles traveltime "   \
    "traveltimemin time duration minutes seconds metres meters km kilometres kilometers miles "    \
    "length lengthm lengthkm totallength totaltime totaltraveltime totalminutes totalkilometers "  \
    "totalmiles cost totalcost"
#define WEIGHT                                                                                     \
    "weight weights population pop population# pop# totalpopulation totalpop demand "              \
    "demandweight inhabitants residents people w"
#define SITE                                                                                       \
    "site siteid sitename facility facilityid facilityname candidate candidateid store storeid "   \
    "storename depot warehouse station center centre supply"
#define DEMAND                                                                                     \
    "demandid demandname demandpoint customer customerid client clientid town tract zone point"
#define ID                                                                                         \
    "id nodeid pointid name node vertex label " SITE " " DEMAND " element set city place code"
#define ANY_ID ID " geoid objectid fid osmid *name"

static const Need needs[LAYOUTS][5] = {
    [LAYOUT_SPHERE] = {{ROLE_LAT, true, "lat latitude latdeg latdd *latitude"},
                       {ROLE_LON, true, "lon longitude lng long londeg londd *longitude"},
                       {ROLE_WEIGHT, false, WEIGHT},
                       {ROLE_ID, false, ANY_ID}},
    [LAYOUT_PLANE] = {{ROLE_X, true, "x xcoord xcoordinate coordx pointx posx xm xkm easting east"},
                      {ROLE_Y, true,
                       "y ycoord ycoordinate coordy pointy posy ym ykm northing north"},
                      {ROLE_WEIGHT, false, WEIGHT},
                      {ROLE_ID, false, ANY_ID}},
    /* "demand" names the demand point only where nothing else does; otherwise it is the weight. */
    [LAYOUT_TABLE] = {{ROLE_DISTANCE, true, DISTANCE},
                      {ROLE_SITE, true, SITE " origin originid originname name"},
                      {ROLE_DEMAND, true,
                       DEMAND " destination destinationid destinationname demand"},
                      {ROLE_WEIGHT, false, WEIGHT}},
    [LAYOUT_EDGES] = {{ROLE_FROM, true, FROM},
                      {ROLE_TO, true, TO},
                      {ROLE_LENGTH, false, "length len " DISTANCE " weight w value"}},
    [LAYOUT_FROM_TO_TABLE] = {{ROLE_DISTANCE, true, DISTANCE},
                              {ROLE_SITE, true, SITE " " FROM},
                              {ROLE_DEMAND, true, DEMAND " " TO " demand"},
                              {ROLE_WEIGHT, false, WEIGHT}},
    [LAYOUT_EDGE_WEIGHTS] = {{ROLE_FROM, true, FROM},
                             {ROLE_TO, true, TO},
                             {ROLE_WEIGHT, true, WEIGHT " value"}},
    [LAYOUT_WEIGHTS] = {{ROLE_WEIGHT, true, WEIGHT " value"}, {ROLE_ID, true, ANY_ID " demand"}},
    [LAYOUT_NAMES] = {{ROLE_ID, true,
                       "center centre " ANY_ID " centers centres sites names fixed"}},
};

const Need *layout_needs(Layout layout) {
    return needs[layout];
}

const char *role_name(Role role) {
    static const char *const names[ROLES] = {"from", "to",  "length", "id",   "x",      "y",
                                             "lat",  "lon", "weight", "site", "demand", "distance"};
    return names[role];
}

static int offset_of_word(const char *word, const char *titles) {
    size_t size = strlen(word);
    for (const char *at = strstr(titles, word); at; at = strstr(at + 1, word))
        if ((at == titles || at[-1] == ' ') && (at[size] == ' ' || !at[size]))
            return (int)(at - titles);
    return -1;
}

int title_rank(Text title, const char *titles) {
    char bare[32];
    size_t size = 0;
    for (const char *at = title.at; at < title.end && *at != '(' && *at != '['; at++) {
        char c = lower_case(*at);
        if (size == sizeof bare - 1 || (size == 0 && is_digit(c)))
            return -1;
        if (is_digit(c) || (c >= 'a' && c <= 'z') || (unsigned char)c >= 0x80)
            bare[size++] = c;
    }
    bare[size] = '\0';
    int rank = size > 0 ? offset_of_word(bare, titles) : -1;
    if (rank >= 0 || size == 0)
        return rank;
    const char *star = strchr(titles, '*');
    if (star && size >= strlen(star + 1) && strcmp(bare + size - strlen(star + 1), star + 1) == 0)
        return (int)(star - titles);
    if (!is_digit(bare[size - 1]))
        return -1;
    while (size > 1 && is_digit(bare[size - 1]))
        size--;
    memcpy(bare + size, "#", 2);
    return offset_of_word(bare, titles);
}

static Status parse_one(Text item, Columns *columns, Error *error) {
    const char *equals = memchr(item.at, '=', (size_t)text_size(item));
    for (int role = 0; equals && role < ROLES; role++) {
        if (!text_is(text_trim((Text){item.at, equals}), role_name((Role)role)))
            continue;
        if (columns->title[role].at)
            return FAIL(error, PCOVER_BAD_USAGE, "--columns names %s twice", role_name((Role)role));
        columns->title[role] = text_trim((Text){equals + 1, item.end});
        columns->any = true;
        return PCOVER_OK;
    }
    return FAIL(error, PCOVER_BAD_USAGE,
                "--columns takes role=NAME, not '%s'; the roles are from to length id x y lat lon "
                "weight site demand distance",
                SHOWN(item));
}

Status columns_parse(const char *text, Columns *columns, Error *error) {
    *columns = (Columns){0};
    while (text && *text) {
        const char *end = text + strcspn(text, ",");
        TRY(parse_one((Text){text, end}, columns, error));
        text = *end ? end + 1 : end;
    }
    return PCOVER_OK;
}
