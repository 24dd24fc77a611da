using SpecializedDG.Kernels;
using SpecializedDG.Storage;

namespace SpecializedDG.Boundaries;

/// <summary>Keeps water from entering through a drain, or through an outflow side where that began dry, and meters the rest.</summary>
internal sealed unsafe class Valve
{
    private readonly Discretisation d;
    private readonly int axis, outward, depth, discharge;
    private readonly bool isDrain;
    private readonly double[] areas, inflows;

    public Valve(Discretisation d, int side, int cells)
    {
        (this.d, axis, outward, depth) = (d, side / 2, side % 2 == 0 ? -1 : 1, d.Law.Depth);
        (discharge, isDrain) = (Array.IndexOf(d.VectorAxes, axis), d.Problem.Boundaries[side] == Boundary.Drain);
        var weights = d.Basis.Held.Weights;
        areas = d.Grid.Mesh.Axes.Where((_, other) => other != axis)
            .Aggregate<Axis, double[]>([1], (parts, line) => [.. weights.SelectMany(w => parts.Select(part => part * w * line.Spacing))]);
        inflows = new double[isDrain ? 0 : cells];
    }

    /// <summary>The net discharge inward in the last stage. A drain is not metered.</summary>
    public double Inflow => inflows.Sum();

    /// <summary>Corrects the outside traces of a cell, given the inside ones and those of time 0.</summary>
    public void Pass(int place, Lane inside, Lane outside, ReadOnlySpan<double> start)
    {
        var inflow = 0.0;
        for (var point = 0; point < areas.Length; point++, inside = inside.From(d.Record), outside = outside.From(d.Record))
        {
            if (isDrain || start[(point * d.Record) + depth] <= d.Numbers[Uniforms.Thin])
            {
                Check(inside, outside);
            }

            inflow -= areas[point] * outward * 0.5 * (inside[discharge] + outside[discharge]);
        }

        if (!isDrain)
        {
            inflows[place] = inflow;
        }
    }

    // Deeper water outside pushes in through the flux's dissipation. Where it might win, a copy of the inside
    // passes just the discharge that leaves, and a mirror image passes nothing.
    private void Check(Lane inside, Lane outside)
    {
        var push = d.Numbers[Uniforms.Fastest + axis] * Math.Max(outside[depth] - inside[depth], 0);
        if (Math.Min(outward * inside[discharge], outward * outside[discharge]) <= push)
        {
            var turn = outward * inside[discharge] > 0 ? 1 : -1;
            for (var c = 0; c < d.Components; c++)
            {
                outside[c] = d.VectorAxes[c] == axis ? turn * inside[c] : inside[c];
            }
        }
    }
}
