#include "farm/wire.h"

#include <math.h>
#include <string.h>
#include <time.h>

#include "base/memory.h"

#define NAP_SHARE (1.0 / 16)
#define SHORTEST_NAP 20e-6

Letter *letter_new(void) {
    Letter *letter = NEW_ZEROED(Letter, 1);
    if (letter)
        letter->owners = 1;
    return letter;
}

void letter_release(Letter *letter) {
    if (letter && --letter->owners == 0) {
        free(letter->parcel.byte);
        free(letter);
    }
}

Status wire_open(Wire *wire, MPI_Comm comm, int piece) {
    *wire = (Wire){.comm = comm, .piece = piece};
    /* Room for one piece is what lets a rank out of memory still take a message off the wire. */
    int64_t room = (int64_t)sizeof(Failure) + piece;
    return RESERVE(wire->inbox.byte, wire->inbox.room, room) ? PCOVER_OK : PCOVER_NO_MEMORY;
}

static void retire_sends(Wire *wire) {
    for (; wire->first_sending < wire->sendings; wire->first_sending++) {
        Sending *sending = &wire->sending[wire->first_sending];
        int complete;
        MPI_Test(&sending->request, &complete, MPI_STATUS_IGNORE);
        if (!complete)
            break;
        letter_release(sending->letter);
    }
    int64_t left = wire->sendings - wire->first_sending;
    if (wire->first_sending > left) {
        memmove(wire->sending, wire->sending + wire->first_sending,
                (size_t)left * sizeof *wire->sending);
        wire->first_sending = 0;
        wire->sendings = left;
    }
}

void wire_close(Wire *wire) {
    for (int64_t i = wire->first_sending; i < wire->sendings; i++) {
        MPI_Wait(&wire->sending[i].request, MPI_STATUS_IGNORE);
        letter_release(wire->sending[i].letter);
    }
    free(wire->sending);
    free(wire->inbox.byte);
}

bool wire_receive(Wire *wire, bool idle, int *source, Tag *tag) {
    MPI_Status status;
    int arrived = 0;
    /* Open MPI's first probe often only fetches the message that the second one finds. */
    for (int probes = 0; probes < 1 + idle && !arrived; probes++)
        MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, wire->comm, &arrived, &status);
    if (!arrived) {
        retire_sends(wire);
        return false;
    }
    *source = status.MPI_SOURCE;
    Parcel *inbox = &wire->inbox;
    inbox->size = 0;
    inbox->failed = false;
    do {
        inbox->failed |= !RESERVE(inbox->byte, inbox->room, inbox->size + wire->piece);
        inbox->size = inbox->failed ? 0 : inbox->size;
        MPI_Recv(inbox->byte + inbox->size, wire->piece, MPI_BYTE, *source, MPI_ANY_TAG, wire->comm,
                 &status);
        int bytes;
        MPI_Get_count(&status, MPI_BYTE, &bytes);
        inbox->size = inbox->failed ? 0 : inbox->size + bytes;
    } while (status.MPI_TAG == TAG_PIECE);
    *tag = (Tag)status.MPI_TAG;
    return true;
}

void wire_send(const Wire *wire, Tag tag, const void *bytes, int64_t size) {
    const char *at = bytes;
    for (; size > wire->piece; at += wire->piece, size -= wire->piece)
        MPI_Send(at, wire->piece, MPI_BYTE, MASTER, TAG_PIECE, wire->comm);
    MPI_Send(at, (int)size, MPI_BYTE, MASTER, (int)tag, wire->comm);
}

Status wire_post(Wire *wire, int rank, Letter *letter) {
    if (!letter || letter->parcel.failed)
        return PCOVER_NO_MEMORY;
    const Parcel *parcel = &letter->parcel;
    int64_t pieces = ceil_divide(parcel->size, wire->piece);
    if (!RESERVE(wire->sending, wire->sending_room, wire->sendings + pieces))
        return PCOVER_NO_MEMORY;
    letter->owners += pieces;
    for (int64_t at = 0; at < parcel->size; at += wire->piece) {
        Sending *sending = &wire->sending[wire->sendings++];
        int64_t left = parcel->size - at;
        sending->letter = letter;
        MPI_Isend(parcel->byte + at, (int)MIN(left, wire->piece), MPI_BYTE, rank,
                  left > wire->piece ? TAG_PIECE : TAG_RECORDS, wire->comm, &sending->request);
    }
    return PCOVER_OK;
}

void wire_signal(const Wire *wire, int rank, Tag tag) {
    MPI_Request request;
    MPI_Isend(NULL, 0, MPI_BYTE, rank, (int)tag, wire->comm, &request);
    MPI_Request_free(&request);
}

void wire_nap(double quiet_seconds, double longest) {
    double seconds = fmin(fmax(quiet_seconds * NAP_SHARE, SHORTEST_NAP), longest);
    struct timespec nap = {.tv_nsec = (long)(seconds * 1e9)};
    (void)nanosleep(&nap, NULL);
}
