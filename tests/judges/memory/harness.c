// The caller and the callees of the generated functions. For each function, prints a digest of all that they see
// of it, over many layouts and contents of memory.

#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { LAYOUTS = 200, ROOM = 16 };

struct entry {
  uint64_t (*function)(unsigned char *p, unsigned char *q, uint64_t x);
  uint32_t align, is_noalias;
};
extern const struct entry entries[];

_Alignas(16) unsigned char arena[3 * ROOM], apart[ROOM];
unsigned char *slot;
static uint64_t digest, seed;

static uint64_t mix(uint64_t state, uint64_t value) {
  state = (state ^ value) * 0x9E3779B97F4A7C15u + 1;
  return state ^ state >> 29;
}

static uint64_t draw(void) { return seed = mix(seed, 0); }

static void see(const unsigned char *bytes, size_t size) {
  while (size--) digest = mix(digest, *bytes++);
}

uint64_t note(uint64_t value) {
  digest = mix(digest, value);
  see(arena, sizeof arena);
  see(slot, ROOM);
  for (size_t at = 0; at < sizeof arena; at++) arena[at] ^= draw();
  for (size_t at = 0; at < ROOM; at++) slot[at] ^= draw();
  return draw();
}

void keep(unsigned char *pointer) {
  see(slot, ROOM);
  slot = pointer;
  note(0);
}

uint64_t peek(const unsigned char *pointer) {
  uint64_t value;
  memcpy(&value, pointer, sizeof value);
  return mix(value, 0);
}

int main(void) {
  for (const struct entry *entry = entries; entry->function; entry++) {
    digest = 0;
    for (uint64_t layout = 1; layout <= LAYOUTS; layout++) {
      seed = layout;
      for (size_t at = 0; at < sizeof arena; at++) arena[at] = apart[at % ROOM] = draw();
      unsigned char *places[3];
      for (int n = 0; n < 3; n++) places[n] = arena + (draw() % (layout % 2 ? 2 * ROOM : 9) & -entry->align);
      slot = places[2];
      uint64_t result = entry->function(entry->is_noalias ? apart : places[0], places[1], draw());
      digest = mix(digest, result);
      see(arena, sizeof arena);
      see(apart, sizeof apart);
    }
    printf("%llx\n", (unsigned long long)digest);
  }
}
