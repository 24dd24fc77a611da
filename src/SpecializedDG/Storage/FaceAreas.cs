namespace SpecializedDG.Storage;

/// <summary>The true areas that the scheme gives the points of a cell's face.</summary>
internal static class FaceAreas
{
    public static double[] Of(Plan plan, Grid grid, int cell, int side)
    {
        var (mesh, references, normal) = (grid.Mesh, plan.Basis.References(side), side / 2);
        double Place(int axis, Index3 point) =>
            axis < grid.Dimension ? mesh.Axes[axis].Coordinate(grid.MeshIndex(cell, axis), references[axis][point[axis]]) : 0;
        double[] Parts(int axis, int index) =>
            [.. mesh.Shares(axis, index, plan.Basis.Held).Select(share => share * mesh.Measure(axis, index))];
        double[][] parts = [.. mesh.Axes.Select((_, axis) =>
            axis == normal ? [mesh.AreaAt(axis, Place(axis, default))] : Parts(axis, grid.MeshIndex(cell, axis)))];
        return [.. Basis.Tensor(references).Select(point => parts.Select((part, axis) => part[point[axis]])
            .Aggregate(mesh.Turn / mesh.ScaleFactor(normal, Place(0, point), Place(1, point)), (area, part) => area * part))];
    }
}
