/* Apart from the other tests because a plot's points are not a diagram's. */
#include "editor/cases.h"
#include "editor/driver.h"
#include "ui/panes/plot_area.h"

static DrivePoint point_of(EdPlotArea *area, double time, double value) {
  SalPlotPoint pixel = ed_plot_area_to_pixel(area, (SalPlotPoint){time, value});
  return drive_point_in(area, pixel.x, pixel.y);
}

/* Whether gnuplot's picture is blue within a pixel of the place. */
static bool has_curve_at(EdPlotArea *area, double time, double value) {
  cairo_surface_t *image = area->panel->image;
  SalPlotPoint at = ed_plot_area_to_pixel(area, (SalPlotPoint){time, value});
  for (int i = 0; i < 9; i++) {
    gsize x = (int)at.x + i % 3 - 1, y = (int)at.y + i / 3 - 1;
    guint32 color;
    memcpy(&color,
           cairo_image_surface_get_data(image) + y * cairo_image_surface_get_stride(image) + 4 * x,
           sizeof color);
    if ((int)(color & 0xff) - (int)(color >> 16 & 0xff) > 100)
      return true;
  }
  return false;
}

void examine_decay_plot(void) {
  EdPlotArea *area = ED_PLOT_AREA(drive_await("EdPlotArea"));
  ck_assert(has_curve_at(area, 1, exp(-1)) && has_curve_at(area, 3, exp(-3)));
  ck_assert(!has_curve_at(area, 3, 0.5));

  drive_move(point_of(area, 2, 0.5));
  drive_until(fabs(area->time - 2) < 0.05);
  ck_assert_double_eq_tol(ed_curve_value_at(area->panel->curves->pdata[0], area->time),
                          exp(-area->time), 1e-3);

  drive_drag(point_of(area, 1, 0.5), point_of(area, 3, 0.5));
  drive_until(fabs(area->panel->ranges.x.high - 3) < 0.05);
  ck_assert_double_lt(area->panel->ranges.y.high, 0.45);
  ck_assert(has_curve_at(area, 2, exp(-2)));

  drive_click(drive_center_of("● "));
  drive_until(((const EdCurve *)area->panel->curves->pdata[0])->is_hidden);
  ck_assert(!has_curve_at(area, 2, fmax(exp(-2), area->shown.y.low)));
}
