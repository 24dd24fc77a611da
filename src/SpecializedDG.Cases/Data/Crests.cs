namespace SpecializedDG.Cases.Data;

/// <summary>Finds the ridges of a terrain that averaging across one axis has lowered a good deal.</summary>
internal sealed class Crests
{
    /// <summary>A ridge as wide as the nodes are apart loses less than this share of its height.</summary>
    private const double GreatLoss = 1.0 / 3;

    /// <summary>Gaussian noise does not rise this many times above the median bend between neighbours.</summary>
    private const double AboveNoise = 6;

    /// <summary>A bump of this share of its altitude is the rounding of single precision.</summary>
    private const double Rounding = 1e-6;

    /// <summary>A ridge runs on for at least this many samples. A tree or a mast holds no water back.</summary>
    private const int LeastLength = 3;

    private const int NoiseSamples = 10_000;

    private readonly SpatialData fine, averaged;
    private readonly int axis;
    private readonly SampleAxis across, along;
    private readonly double[] gaps;
    private readonly double noise;

    private Crests(SpatialData fine, SpatialData averaged, int axis, Axis cells, int nodes)
    {
        (this.fine, this.averaged, this.axis, across, along) = (fine, averaged, axis, fine.Along(axis), fine.Along(1 - axis));
        gaps = [.. across.Centres().Select(centre => centre <= cells.Lower || centre >= cells.Upper ? 0
            : cells.Width(Math.Min(cells.Cells - 1, (int)cells.CellsBelow(centre))) / nodes)];
        var inner = (across.Count - 2L) * along.Count;
        var count = (int)Math.Min(inner, NoiseSamples);
        var bends = Enumerable.Range(0, count).Select(k => Math.DivRem(k * inner / count, across.Count - 2L))
            .Select(at => Bend((int)at.Remainder + 1, (int)at.Quotient)).Where(double.IsFinite).ToList();
        noise = bends.Order().ElementAtOrDefault(bends.Count / 2);
    }

    /// <summary>The place of the greatest loss, with the crest's height above the ground beside it.</summary>
    public static (string Place, double Height, double Loss)? Worst(SpatialData fine, SpatialData averaged, Mesh mesh, int nodes) =>
        Enumerable.Range(0, Math.Min(2, mesh.Dimension)).Where(axis => fine.Along(axis) != averaged.Along(axis))
            .Select(axis => new Crests(fine, averaged, axis, mesh.Axes[axis], nodes).Worst(mesh)).MaxBy(crest => crest?.Loss);

    private (string Place, double Height, double Loss)? Worst(Mesh mesh)
    {
        var (first, last) = mesh.Dimension > 1 ? along.Within(mesh.Axes[1 - axis]) : (0, 0);
        var worst = (I: 0, J: 0, Loss: 0.0);
        for (var j = first; j <= last; j++)
        {
            for (var i = 0; i < across.Count; i++)
            {
                if (Height(i, j) > worst.Loss && Loss(i, j) is var loss && loss > worst.Loss && RunsOn(i, j, first, last))
                {
                    worst = (i, j, loss);
                }
            }
        }

        string[] place = [$"{"xy"[axis]} = {Fault.Show(across.Centre(worst.I))}",
            .. along.Count > 1 ? [$"{"yx"[axis]} = {Fault.Show(along.Centre(worst.J))}"] : Array.Empty<string>()];
        return worst.Loss > 0 ? (string.Join(", ", place.Order(StringComparer.Ordinal)), Height(worst.I, worst.J), worst.Loss) : null;
    }

    private double At(int i, int j) => axis == 0 ? fine[i, j] : fine[j, i];

    private double Bend(int i, int j) => Math.Abs(At(i, j) - ((At(i - 1, j) + At(i + 1, j)) / 2));

    /// <summary>The samples in two gaps between nodes.</summary>
    private int Reach(int i) => 2 * (int)Math.Ceiling(gaps[i] / across.Spacing);

    private double Height(int i, int j) => i < 0 || i >= across.Count ? 0 : Math.Min(Flank(i, j, -Reach(i)), Flank(i, j, Reach(i)));

    /// <summary>The height above the ground on one side, and above that ground's slope: a terrace's edge is no ridge.</summary>
    private double Flank(int i, int j, int reach)
    {
        var (near, far) = (At(Math.Clamp(i + (reach / 2), 0, across.Count - 1), j), At(Math.Clamp(i + reach, 0, across.Count - 1), j));
        return At(i, j) - Math.Max(far, (2 * near) - far);
    }

    /// <summary>How far the highest averaged ground nearby lies below a crest; 0 unless that is a great part of it.</summary>
    private double Loss(int i, int j)
    {
        var height = Height(i, j);
        if (height <= AboveNoise * noise || height <= Rounding * Math.Abs(At(i, j)))
        {
            return 0;
        }

        var (knots, centre, other, kept) = (averaged.Along(axis), across.Centre(i), along.Centre(j), double.NegativeInfinity);
        for (var k = knots.Nearest(centre - gaps[i]); k <= knots.Nearest(centre + gaps[i]); k++)
        {
            kept = Math.Max(kept, axis == 0 ? averaged.At(knots.Centre(k), other) : averaged.At(other, knots.Centre(k)));
        }

        return At(i, j) - kept > GreatLoss * height ? Math.Min(height, At(i, j) - kept) : 0;
    }

    /// <summary>Follows a lowered crest from line to line. One that slants by over 45 degrees is found across the other axis.</summary>
    private bool RunsOn(int i, int j, int first, int last)
    {
        var end = j + Math.Min(Math.Max(LeastLength, Reach(i)), last - first);
        while (j < end && j < last && i >= 0)
        {
            j++;
            i = Loss(i, j) > 0 ? i : Loss(i - 1, j) > 0 ? i - 1 : Loss(i + 1, j) > 0 ? i + 1 : -1;
        }

        return j == end && i >= 0;
    }
}
