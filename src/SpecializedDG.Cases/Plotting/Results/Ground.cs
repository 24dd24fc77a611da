namespace SpecializedDG.Cases.Plotting.Results;

/// <summary>The terrain on the raster of a map.</summary>
internal sealed class Ground(CellValues heights)
{
    // Heights that come from a surface less a depth are flat only to the round-off of those.
    private const double Level = 1e-9;

    public CellValues Heights => heights;

    /// <summary>
    /// The light from the upper left: 0 on slopes that face away, 1/2 on level ground, 1 on slopes that face it. Slopes count against
    /// the typical one, so that a plain shows as well as a gorge. Null if all is level.
    /// </summary>
    public CellValues? Relief { get; } = Shade(heights);

    private static CellValues? Shade(CellValues heights)
    {
        var (u, v, values) = (heights.Directions[0].Axis, heights.Directions[1].Axis, heights.Values);
        var (facing, steepness) = (new double[values.Length], new double[values.Length]);
        for (var i = 0; i < values.Length; i++)
        {
            var (right, up) = (Slope(i, i % u.Cells, u, 1), Slope(i, i / u.Cells, v, u.Cells));
            (facing[i], steepness[i]) = ((right - up) / Math.Sqrt(2), double.Hypot(right, up));
        }

        var typical = steepness.Where(double.IsFinite).DefaultIfEmpty().Average();
        return typical <= Level ? null
            : heights with { Values = Array.ConvertAll(facing, slope => (1 + (slope / double.Hypot(slope, typical))) / 2) };

        // One-sided at an edge and beside a blank.
        double Slope(int i, int place, Axis axis, int stride)
        {
            var before = place > 0 && !double.IsNaN(values[i - stride]) ? 1 : 0;
            var after = place + 1 < axis.Cells && !double.IsNaN(values[i + stride]) ? 1 : 0;
            return double.IsNaN(values[i]) ? double.NaN
                : (values[i + (after * stride)] - values[i - (before * stride)]) / (Math.Max(1, before + after) * axis.Spacing);
        }
    }
}
