using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace SpecializedDG.Cases.Running;

/// <summary>Remembers <see cref="Mesh.Shares"/> of one Gauss rule, which are dear and which every frame needs again.</summary>
internal sealed class CellShares(Mesh mesh, int pointsPerAxis)
{
    private static readonly ConditionalWeakTable<Mesh, ConcurrentDictionary<int, CellShares>> Known = [];

    private readonly GaussRule rule = new(pointsPerAxis);
    private readonly double[]?[][] lines = [.. mesh.Axes.Select(axis => new double[]?[axis.Cells])];

    public static CellShares Of(Mesh mesh, int pointsPerAxis) =>
        Known.GetOrCreateValue(mesh).GetOrAdd(pointsPerAxis, points => new(mesh, points));

    /// <summary>What each point weighs in a mean over the cell's true volume, x fastest. Any number of threads may call it.</summary>
    public void Fill(Index3 cell, Span<double> weights)
    {
        weights.Fill(1);
        for (int axis = 0, stride = 1; axis < lines.Length; axis++, stride *= pointsPerAxis)
        {
            var line = lines[axis][cell[axis]] ??= mesh.Shares(axis, cell[axis], rule);
            for (var point = 0; point < weights.Length; point++)
            {
                weights[point] *= line[point / stride % pointsPerAxis];
            }
        }
    }
}
