using SkiaSharp;

namespace SpecializedDG.Cases.Plotting.Png;

/// <summary>Marching squares between the centres of a plane's cells. Contours end at blank ones.</summary>
internal static class Contours
{
    private static readonly (int U, int V)[] Corners = [(0, 0), (1, 0), (1, 1), (0, 1)];

    /// <summary>The ends of the segments, two by two, as shares of the plane's width and height.</summary>
    public static List<SKPoint> Trace(CellValues cells, double[] levels)
    {
        var (width, height) = (cells.Directions[0].Axis.Cells, cells.Directions[1].Axis.Cells);
        var traced = Array.ConvertAll(levels, _ => new List<SKPoint>());
        var heights = new double[Corners.Length];
        for (var j = 0; j + 1 < height; j++)
        {
            for (var i = 0; i + 1 < width; i++)
            {
                var (lowest, highest) = (double.PositiveInfinity, double.NegativeInfinity);
                for (var corner = 0; corner < Corners.Length; corner++)
                {
                    heights[corner] = cells.Values[i + Corners[corner].U + (width * (j + Corners[corner].V))];
                    (lowest, highest) = (Math.Min(lowest, heights[corner]), Math.Max(highest, heights[corner]));
                }

                for (var level = 0; level < levels.Length; level++)
                {
                    if (lowest <= levels[level] && levels[level] < highest)
                    {
                        Cross(i, j, levels[level], traced[level]);
                    }
                }
            }
        }

        // A contour that winds through much of the map traces round-off, and would hide the colours.
        var most = Math.Min(12 * (width + height), width + height + (width * height / 4));
        return [.. traced.Where(ends => ends.Count / 2 <= most).SelectMany(ends => ends)];

        void Cross(int i, int j, double level, List<SKPoint> ends)
        {
            for (var side = 0; side < Corners.Length; side++)
            {
                var next = (side + 1) % Corners.Length;
                if (heights[side] > level != heights[next] > level)
                {
                    var (from, to, along) = (Corners[side], Corners[next], (level - heights[side]) / (heights[next] - heights[side]));
                    var (u, v) = (i + 0.5 + from.U + (along * (to.U - from.U)), j + 0.5 + from.V + (along * (to.V - from.V)));
                    ends.Add(new((float)(u / width), (float)(v / height)));
                }
            }
        }
    }
}
