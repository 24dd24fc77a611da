using SpecializedDG.Kernels;
using SpecializedDG.Storage;
using SpecializedDG.Sweeping;

namespace SpecializedDG.Spaces;

/// <summary>What a space does within the cells of one pack. Each thread has its own.</summary>
internal abstract unsafe class CellOperator
{
    private readonly double[][] nodes;
    private readonly Kernel sources;
    private readonly double* positions;

    protected CellOperator(Discretisation discretisation, Tally tally)
    {
        (D, Tally) = (discretisation, tally);
        Arena = new Arena(D.Lanes);
        sources = D.Kernels.Optional("Sources");
        positions = Arena.Vectors(D.Basis.HeldPoints * D.Dimension);
        Slopes = Arena.Vectors(D.Basis.HeldPoints * D.Dimension * D.FieldCount);
        NoRate = Arena.Vectors(D.Basis.HeldPoints * D.Components);
        (Combine, Inspect) = (D.Kernels["Combine"], D.Kernels["Inspect"]);
        nodes = [.. Basis.Tensor(D.Basis.References()).Select(point => Enumerable.Range(0, D.Dimension).Select(axis => D.Basis.Held.Nodes[point[axis]]).ToArray())];
    }

    /// <summary>The vectors that a slot must keep for this space.</summary>
    public int Kept { get; protected init; }

    /// <summary>The state at the held points of the pack that was begun last.</summary>
    public double* HeldState { get; protected set; }

    public double* HeldFields { get; protected set; }

    protected Discretisation D { get; }

    protected Tally Tally { get; }

    protected Arena Arena { get; }

    protected double* Slopes { get; }

    /// <summary>Zeros for every held point.</summary>
    protected double* NoRate { get; }

    protected Kernel Combine { get; }

    protected Kernel Inspect { get; }

    /// <summary>Works out the traces and what <see cref="Finish"/> needs; or, if an axis is given, at least the traces along it.</summary>
    public abstract void Begin(Stage stage, int pack, int lanes, Slot* slot, int onlyAxis);

    /// <summary>Completes the rate, now that the fluxes through all faces are known, and takes the stage.</summary>
    public abstract void Finish(Stage stage, int pack, int lanes, Slot* slot);

    /// <summary>Of the lanes of the pack just finished that lie beside a jump along an axis, those that it troubles.</summary>
    public virtual int Confirm(Stage stage, int pack, int axis, int lanes) => lanes;

    /// <summary>Flags the cells of a pack whose polynomial is not admissible at a held point.</summary>
    public abstract Outcome Examine(double* state, int pack);

    /// <summary>Adds the plain and stiff sources to a rate at the held points. <see cref="Slopes"/> must be filled if they read it.</summary>
    protected void AddSources(int pack, int lanes, double* state, double* fields, double* rate, double* start, double* steady)
    {
        FillPositions(pack);
        sources.Run(D.Basis.HeldPoints, state, fields, Slopes, positions, D.Numbers, D.Mask(lanes), Tally.SourceRate, rate, start, steady);
    }

    private void FillPositions(int pack)
    {
        for (var axis = 0; axis < D.Dimension && D.Law.SourcesReadPosition; axis++)
        {
            var line = D.Grid.Mesh.Axes[axis];
            for (var lane = 0; lane < D.Lanes; lane++)
            {
                var index = D.Grid.MeshIndex((pack * D.Lanes) + lane, axis);
                for (var point = 0; point < nodes.Length; point++)
                {
                    D.Lane(positions, lane)[(point * D.Dimension) + axis] = line.Coordinate(index, nodes[point][axis]);
                }
            }
        }
    }
}
