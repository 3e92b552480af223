
#define PANEL_TOUCH_ERROR_LENGTH (-1)
#define PANEL_TOUCH_ERROR_HEADER (-2)
#define PANEL_TOUCH_ERROR_CHECKSUM (-3)
#define PANEL_TOUCH_ERROR_IDS (-4)

/* x and y are in the controller's counts, not in pixels. */
struct panel_touch_contact {
    uint8_t id;
    uint16_t x, y;
};

/*
 * Returns the contact count, or a negative PANEL_TOUCH_ERROR_* for an invalid
 * report. `contacts` must hold PANEL_TOUCH_MAX_CONTACTS entries. It is filled
 * in the order of the ids, and only for a valid report.
 *
 * Assumed: each id has a fixed slot in the report.
 * Assumed: the checksum is the sum of the bytes before it, modulo 256. If your
 * controller uses another formula, define PANEL_TOUCH_IGNORE_CHECKSUM.
 */
static inline int panel_parse_touch_report(const uint8_t *report, size_t length,
                                           struct panel_touch_contact *contacts)
{
    unsigned ids, id, index;
    int count = 0;

    if (length < PANEL_TOUCH_MIN_LENGTH)
        return PANEL_TOUCH_ERROR_LENGTH;
    if (report[0] != PANEL_TOUCH_HEADER)
        return PANEL_TOUCH_ERROR_HEADER;
#ifndef PANEL_TOUCH_IGNORE_CHECKSUM
    unsigned sum = 0;
    for (index = 0; index < PANEL_TOUCH_CHECKSUM_OFFSET; index++)
        sum += report[index];
    if ((sum & 0xffu) != report[PANEL_TOUCH_CHECKSUM_OFFSET])
        return PANEL_TOUCH_ERROR_CHECKSUM;
#endif

    /* The second byte holds ids 8 to 11 in its high nibble, and the count in its low nibble. */
    ids = report[PANEL_TOUCH_IDS_OFFSET] | (report[PANEL_TOUCH_IDS_OFFSET + 1] & 0xf0u) << 4;
    for (id = 0; id < PANEL_TOUCH_MAX_CONTACTS; id++)
        count += (int)(ids >> id & 1u);
    if (ids >> PANEL_TOUCH_MAX_CONTACTS != 0 || count != (report[PANEL_TOUCH_IDS_OFFSET + 1] & 0x0f))
        return PANEL_TOUCH_ERROR_IDS;

    for (id = 0, index = 0; id < PANEL_TOUCH_MAX_CONTACTS; id++) {
        const uint8_t *slot = report + PANEL_TOUCH_CONTACTS_OFFSET + id * PANEL_TOUCH_BYTES_PER_CONTACT;
        if (!(ids >> id & 1u))
            continue;
        contacts[index].id = (uint8_t)id;
        contacts[index].x = (uint16_t)((slot[0] & 0xf0u) << 4 | slot[1]);
        contacts[index].y = (uint16_t)((slot[0] & 0x0fu) << 8 | slot[2]);
        index++;
    }
    return count;
}
