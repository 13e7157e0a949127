// Each kind of panel, drawn into the box that the figure leaves it under its title.
#pragma once

#include "report/svg/canvas.hpp"
#include "report/svg/chart.hpp"

namespace clayplane::figures {

void draw(const Chart& chart, const Box& box, Canvas& canvas);
void draw(const BarChart& chart, const Box& box, Canvas& canvas);
void draw(const PolarChart& chart, const Box& box, Canvas& canvas);
void draw(const PoleFigure& figure, const Box& box, Canvas& canvas);

}  // namespace clayplane::figures
