/* Plays points, whose times never decrease, as a held or interpolated signal. */
#pragma once

#include <saltus/block.h>

typedef struct {
  double time, value;
} Point;

/* Returns false after the last point. */
typedef bool NextPoint(void *source, Point *point);

typedef struct {
  NextPoint *next_point;
  bool interpolates;
  double due;     /* when it sends next */
  Point from, to; /* the points on either side of that time */
} Player;

static inline void player_seek(Player *player, void *source, double time) {
  player->due = time;
  while (player->to.time <= time && time < INFINITY) {
    player->from = player->to;
    if (!player->next_point(source, &player->to))
      player->to = (Point){INFINITY, player->from.value};
  }
}

/* The internal transition. */
static inline void player_advance(Player *player, void *source) {
  player_seek(player, source, player->to.time);
}

static inline Player player_start(const SalBlock *block, NextPoint *next_point, void *source,
                                  bool interpolates) {
  Player player = {.next_point = next_point, .interpolates = interpolates, .to = {-INFINITY, 0}};
  player_seek(&player, source, sal_time(block));
  /* Before the first point a held signal is silent, and an interpolated one has its value. */
  if (player.from.time == -INFINITY) {
    player.from.value = player.to.value;
    if (!interpolates)
      player_advance(&player, source);
  }
  return player;
}

static inline double player_wait(const Player *player, const SalBlock *block) {
  return player->next_point ? fmax(0, player->due - sal_time(block)) : INFINITY;
}

static inline void player_send(const Player *player, SalOutput *out, int port) {
  Point from = player->from, to = player->to;
  if (!player->interpolates || from.value == to.value) {
    sal_send(out, port, from.value);
    return;
  }
  double slope = (to.value - from.value) / (to.time - from.time);
  SalSegment line = {{from.value + slope * (player->due - from.time), slope}};
  sal_send_segment(out, port, 0, line);
}
