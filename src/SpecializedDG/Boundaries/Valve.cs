namespace SpecializedDG.Boundaries;

/// <summary>Keeps water from entering through a drain, or through an outflow side where that began dry, and meters the rest.</summary>
internal sealed class Valve(Plan plan, Grid grid, UniformBlock uniforms, int side, Coverage coverage)
{
    private readonly int axis = side / 2, outward = side % 2 == 0 ? -1 : 1;
    private readonly int depth = plan.Law.Depth, discharge = Array.IndexOf(plan.VectorAxes, side / 2);
    private readonly bool isDrain = coverage.Boundary == Boundary.Drain;
    private readonly double[] inflows = new double[coverage.Sources.Length];
    private readonly double[][] areas = [.. coverage.Sources.Select(cell => FaceAreas.Of(plan, grid, cell, side))];

    /// <summary>The net discharge inward in the last stage. A drain is not metered.</summary>
    public double Inflow => inflows.Sum();

    /// <summary>Corrects the outside traces of a cell, given the inside ones and those of time 0.</summary>
    public void Pass(int place, Lane inside, Lane outside, ReadOnlySpan<double> start)
    {
        var inflow = 0.0;
        for (var point = 0; point < areas[place].Length; point++, inside = inside.From(plan.Record), outside = outside.From(plan.Record))
        {
            if (isDrain || start[(point * plan.Record) + depth] <= uniforms.Thin)
            {
                Check(inside, outside);
            }

            inflow -= coverage.Lanes(place, 1, point) * areas[place][point] * outward * 0.5 * (inside[discharge] + outside[discharge]);
        }

        inflows[place] = isDrain ? 0 : inflow;
    }

    // Deeper water outside pushes in through the flux's dissipation. Where it might win, a copy of the inside
    // passes just the discharge that leaves, and a mirror image passes nothing.
    private void Check(Lane inside, Lane outside)
    {
        var push = uniforms[Uniforms.Fastest + axis] * Math.Max(outside[depth] - inside[depth], 0);
        if (Math.Min(outward * inside[discharge], outward * outside[discharge]) <= push)
        {
            var turn = outward * inside[discharge] > 0 ? 1 : -1;
            for (var c = 0; c < plan.Components; c++)
            {
                outside[c] = plan.VectorAxes[c] == axis ? turn * inside[c] : inside[c];
            }
        }
    }
}
