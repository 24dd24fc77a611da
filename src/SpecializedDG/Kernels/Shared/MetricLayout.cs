namespace SpecializedDG.Kernels;

/// <summary>
/// Places in the numbers that give a cell's size and shape along one axis, on a mesh that is stretched or curved. The samples are the
/// lower face, the nodes and the upper face. Areas are relative to the cell's mean.
/// </summary>
internal readonly record struct MetricLayout(int Nodes)
{
    /// <summary>Δx over the cell's length, where the other axes' girths are 1.</summary>
    public const int PerLength = 0;

    public int Length => Narrowing(Nodes + 2);

    /// <summary>The width of the cell below (0) or above (1), over this one's.</summary>
    public static int Beside(int side) => 1 + side;

    public static int Area(int sample) => 3 + sample;

    /// <summary>A node's share of the volume, over its Gauss weight.</summary>
    public int Volume(int node) => Area(Nodes + 2) + node;

    public int PerVolume(int node) => Volume(Nodes) + node;

    /// <summary>∂ log g / ∂x in a cell of width 1, as the scheme's divergence finds it, so that it cancels a constant pressure.</summary>
    public int Curvature(int node) => PerVolume(Nodes) + node;

    /// <summary>1 / g, which shortens the lines of the axes that this one widens.</summary>
    public int PerGirth(int node) => Curvature(Nodes) + node;

    /// <summary>The area between two subcells, where it must lie for each to have its node's volume.</summary>
    public int EdgeArea(int edge) => PerGirth(Nodes) + edge;

    /// <summary>g over that in the middle. It is 0 in a cell that ends in a point, from which nothing can flow steadily.</summary>
    public int Widening(int sample) => EdgeArea(Nodes + 1) + sample;

    /// <summary>The reciprocal, and again 0 in such a cell.</summary>
    public int Narrowing(int sample) => Widening(Nodes + 2) + sample;
}
