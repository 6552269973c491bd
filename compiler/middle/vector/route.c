#include "middle/vector/route.h"

#include "middle/vector/shuffle.h"

static Wish empty_wish(void) {
    Wish wish;
    for (int i = 0; i < MAX_LANES; i++)
        wish.lanes[i] = ANY_SOURCE;
    return wish;
}

// Lists the vectors that a wish draws on, oldest first, and returns how many there are.
static unsigned list_sources(const Wish *wish, unsigned width, VectorRef *sources) {
    unsigned count = 0;
    for (;;) {
        VectorRef next = NO_VALUE;
        for (unsigned i = 0; i < width; i++) {
            VectorRef vector = wish->lanes[i].vector;
            if (vector < next && (count == 0 || vector > sources[count - 1]))
                next = vector;
        }
        if (next == NO_VALUE)
            return count;
        sources[count++] = next;
    }
}

// Puts in place those lanes of the wish that are in a or b, and notes that they have moved.
static VectorRef place(Vectoriser *v, unsigned width, VectorRef a, VectorRef b, Wish *wish) {
    if (width <= 1)
        return a;
    int picks[MAX_LANES] = {0};
    for (unsigned i = 0; i < v->lanes; i++) {
        LaneSource source = wish->lanes[i % width];
        int base = (int)(i - i % width + (source.vector == a ? 0 : v->lanes));
        picks[i] = source.vector == a || source.vector == b ? base + source.lane : ANY_LANE;
    }
    VectorRef placed = xf_v_shuffle(v, a, b, picks);
    // A shuffle that changes nothing gives back its operand, whose other lanes stay as they are.
    for (unsigned i = 0; i < width; i++)
        if (picks[i] != ANY_LANE)
            wish->lanes[i] = (LaneSource){placed, (int)i};
    return placed;
}

static VectorRef gather_in_turn(Vectoriser *v, unsigned width, const Wish *wish) {
    VectorRef sources[MAX_LANES] = {0};
    unsigned count = list_sources(wish, width, sources);
    Wish rest = *wish;
    VectorRef gathered = place(v, width, sources[0], sources[count > 1], &rest);
    for (unsigned i = 2; i < count; i++)
        gathered = place(v, width, gathered, sources[i], &rest);
    return gathered;
}

// If no two of the wish's lanes are at one position, blends them into one vector where they stand.
static bool blend_sources(Vectoriser *v, unsigned width, Wish *wish) {
    Wish standing = empty_wish();
    for (unsigned i = 0; i < width; i++) {
        LaneSource source = wish->lanes[i];
        if (source.vector == NO_VALUE)
            continue;
        VectorRef rival = standing.lanes[source.lane].vector;
        if (rival != NO_VALUE && rival != source.vector)
            return false;
        standing.lanes[source.lane] = source;
    }
    VectorRef blended = gather_in_turn(v, width, &standing);
    for (unsigned i = 0; i < width; i++)
        if (wish->lanes[i].vector != NO_VALUE)
            wish->lanes[i].vector = blended;
    return true;
}

// A shuffle across two whole vectors costs more than a blend and a shuffle of one.
VectorRef xf_gather(Vectoriser *v, unsigned width, const Wish *wish) {
    Wish rest = *wish;
    if (width * xf_type_size(v->type) > 16)
        blend_sources(v, width, &rest);
    return gather_in_turn(v, width, &rest);
}

VectorRef xf_blend(Vectoriser *v, unsigned width, VectorRef a, VectorRef b, const bool *from_b) {
    Wish wish = empty_wish();
    for (unsigned i = 0; i < width; i++)
        wish.lanes[i] = (LaneSource){from_b[i] ? b : a, (int)i};
    return xf_gather(v, width, &wish);
}

// A shuffle of two vectors that carries lanes for several wishes, on their way.
typedef struct {
    VectorRef sources[2];
    Wish load;
    LIST(LaneSource *) passengers;
} Carrier;

typedef struct {
    Vectoriser *v;
    unsigned width;
    bool halves; // each source fills one half of a carrier, so that vshufps can do it
    LIST(Carrier) carriers;
} Round;

// Finds a seat for each of the wish's lanes `first` to `end` that is in one of the carrier's
// sources, or else changes nothing.
static bool board(Round *round, Carrier *carrier, Wish *wish, unsigned first, unsigned end) {
    Wish load = carrier->load;
    unsigned seats[MAX_LANES];
    for (unsigned i = first; i < end; i++) {
        unsigned side = wish->lanes[i].vector == carrier->sources[1];
        seats[i] = MAX_LANES;
        if (wish->lanes[i].vector != carrier->sources[side])
            continue;
        unsigned room = round->halves ? round->width / 2 : round->width;
        unsigned seat = round->halves ? side * room : 0;
        for (; room > 0 && load.lanes[seat].vector != NO_VALUE; room--)
            seat++;
        if (room == 0)
            return false;
        load.lanes[seat] = wish->lanes[i];
        seats[i] = seat;
    }
    carrier->load = load;
    for (unsigned i = first; i < end; i++) {
        if (seats[i] == MAX_LANES)
            continue;
        wish->lanes[i] = (LaneSource){NO_VALUE, (int)seats[i]}; // until the carrier is made
        APPEND(round->v->arena, carrier->passengers, &wish->lanes[i]);
    }
    return true;
}

static void carry(Round *round, VectorRef a, VectorRef b, Wish *wish, unsigned first,
                  unsigned end) {
    for (size_t i = 0; i < round->carriers.count; i++) {
        Carrier *carrier = &round->carriers.items[i];
        if (carrier->sources[0] == a && carrier->sources[1] == b &&
            board(round, carrier, wish, first, end))
            return;
    }
    APPEND(round->v->arena, round->carriers, (Carrier){{a, b}, .load = empty_wish()});
    board(round, &round->carriers.items[round->carriers.count - 1], wish, first, end);
}

static void book(Round *round, Wish *wish) {
    VectorRef sources[MAX_LANES];
    unsigned count = list_sources(wish, round->width, sources);
    if (!round->halves) {
        for (unsigned i = 0; count > 2 && i + 1 < count; i += 2)
            carry(round, sources[i], sources[i + 1], wish, 0, round->width);
        return;
    }
    for (unsigned first = 0; first < round->width; first += 2) {
        VectorRef a = wish->lanes[first].vector;
        VectorRef b = wish->lanes[first + 1].vector;
        if (a != b && a != NO_VALUE && b != NO_VALUE)
            carry(round, a < b ? a : b, a < b ? b : a, wish, first, first + 2);
    }
}

// Each round halves the number of sources that a wish has, until one last shuffle can finish it.
static void route_by_pairs(Vectoriser *v, unsigned width, Wish *wishes, size_t count) {
    Round round = {.v = v, .width = width, .halves = width == 4 && v->type == TYPE_F32};
    do {
        round.carriers.count = 0;
        for (size_t i = 0; i < count; i++)
            book(&round, &wishes[i]);
        for (size_t i = 0; i < round.carriers.count; i++) {
            const Carrier *carrier = &round.carriers.items[i];
            VectorRef made = xf_gather(v, width, &carrier->load);
            for (size_t k = 0; k < carrier->passengers.count; k++)
                carrier->passengers.items[k]->vector = made;
        }
    } while (round.carriers.count > 0);
}

// If one arrangement of the source puts its lanes in position for all the wishes, makes it.
static void arrange_source(Vectoriser *v, unsigned width, VectorRef source, Wish *wishes,
                           size_t count) {
    Wish arrangement = empty_wish();
    for (size_t i = 0; i < count * width; i++) {
        LaneSource wanted = wishes[i / width].lanes[i % width];
        LaneSource *known = &arrangement.lanes[i % width];
        if (wanted.vector != source)
            continue;
        if (known->vector != NO_VALUE && known->lane != wanted.lane)
            return;
        *known = wanted;
    }
    VectorRef arranged = xf_gather(v, width, &arrangement);
    for (size_t i = 0; i < count * width; i++) {
        LaneSource *wanted = &wishes[i / width].lanes[i % width];
        if (wanted->vector == source)
            *wanted = (LaneSource){arranged, (int)(i % width)};
    }
}

static void route_by_blends(Vectoriser *v, unsigned width, Wish *wishes, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (blend_sources(v, width, &wishes[i]))
            continue;
        for (unsigned k = 0; k < width; k++) {
            LaneSource source = wishes[i].lanes[k];
            if (source.vector != NO_VALUE && source.lane != (int)k)
                arrange_source(v, width, source.vector, wishes, count);
        }
    }
}

void xf_route_lanes(Vectoriser *v, unsigned width, Routing routing, Wish *wishes, size_t count,
                    VectorRef *granted) {
    (routing == ROUTE_PAIRS ? route_by_pairs : route_by_blends)(v, width, wishes, count);
    for (size_t i = 0; i < count; i++)
        granted[i] = xf_gather(v, width, &wishes[i]);
}
