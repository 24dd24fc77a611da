using SpecializedDG.Spaces;

namespace SpecializedDG.Boundaries;

/// <summary>The data on one side at which the mesh ends, for all its face points in this rank's block.</summary>
internal sealed class Side
{
    private readonly Boundary boundary;

    public Side(Discretisation d, int side)
    {
        boundary = d.Problem.Boundaries[side];
        var cells = d.Grid.Layer(side, 0);
        PointCloud Cloud(int components)
        {
            var cloud = new PointCloud(d.Grid, [d.Basis.References(side)], cells.Length, components);
            cloud.Place(cells);
            return cloud;
        }

        Conditions = Condition.For(d.Law, boundary.Variables, side / 2);
        Start = new double[Kind == BoundaryKind.Initial ? cells.Length * d.Basis.FacePoints * d.Record : 0];
        Given = boundary.Function is null ? null : Cloud(Kind == BoundaryKind.State ? d.Components : Conditions.Length);
        Fields = Kind == BoundaryKind.State ? Cloud(d.FieldCount) : null;
        Fields?.Evaluate(d.FieldCount > 0 ? d.Problem.Fields : null, 0);
    }

    public BoundaryKind Kind => boundary.Kind;

    /// <summary>What the boundary's function gave for the current stage.</summary>
    public PointCloud? Given { get; }

    /// <summary>The exact fields, which belong to a state that is given whole.</summary>
    public PointCloud? Fields { get; }

    /// <summary>The given values, those that matter most first.</summary>
    public Condition[] Conditions { get; }

    /// <summary>The inside traces at time 0.</summary>
    public double[] Start { get; }

    /// <summary>Whether the traces that a sweep meets are those of time 0.</summary>
    public bool IsStarting { get; set; } = true;

    public void Prepare(double time) => Given?.Evaluate(boundary.Function, time);
}
