namespace SpecializedDG.Cases.Input.Balance;

/// <summary>Evenly spread points of a domain, x fastest. They ignore the cells, so every mesh and every rank sees the same.</summary>
internal sealed class Lattice(Mesh mesh, int side)
{
    /// <summary>A point's place in its interval: irrational, to miss the round coordinates where formulas jump or have no value.</summary>
    private const double Offset = 0.3819660112501051;

    private const int Batch = 64;

    public int Count => Stride(mesh.Dimension);

    /// <summary>A few thousand points, which take milliseconds.</summary>
    public static Lattice Coarse(Mesh mesh) => new(mesh, mesh.Dimension switch { 1 => 1024, 2 => 64, _ => 16 });

    /// <summary>Some hundred thousand, to find small features.</summary>
    public static Lattice Fine(Mesh mesh) => new(mesh, mesh.Dimension switch { 1 => 65536, 2 => 512, _ => 64 });

    /// <summary>The pairs of points that are neighbours along an axis.</summary>
    public IEnumerable<(int Lower, int Upper)> Pairs(int axis) =>
        Enumerable.Range(0, Count).Where(point => Index(point, axis) < side - 1).Select(point => (point, point + Stride(axis)));

    /// <summary>
    /// A function at t = 0, by component and then point; null stands for 0. A batch with faulty data is NaN: the solver may never
    /// ask for those points, and refuses the case itself if it does. A point in a solid cell is NaN too.
    /// </summary>
    public double[][] Sample(PointFunction? function, int components)
    {
        double[][] columns = [.. Enumerable.Range(0, components).Select(_ => new double[Count])];
        var (places, values) = (new double[3 * Batch], new double[components * Batch]);
        for (var start = 0; function is not null && start < Count; start += Batch)
        {
            for (var i = 0; i < mesh.Dimension * Batch; i++)
            {
                var (lower, upper, _) = mesh.Axes[i / Batch];
                places[i] = lower + ((upper - lower) * (Index(start + (i % Batch), i / Batch) + Offset) / side);
            }

            try
            {
                Evaluate(function, new(places, places, 0), values);
            }
            catch (InputException)
            {
                Array.Fill(values, double.NaN);
            }

            for (var component = 0; component < components; component++)
            {
                Array.Copy(values, component * Batch, columns[component], start, Batch);
            }
        }

        return columns;
    }

    private void Evaluate(PointFunction function, Points points, Span<double> values)
    {
        if (mesh.Solid is null)
        {
            function(points, values);
            return;
        }

        Span<double> isOpen = stackalloc double[Batch];
        FindOpen(points, isOpen);
        Region.Evaluate(FindOpen, function, points, values);
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = isOpen[i % Batch] != 0 ? values[i] : double.NaN;
        }
    }

    private void FindOpen(Points points, Span<double> isOpen)
    {
        for (var i = 0; i < points.Count; i++)
        {
            var cell = default(Index3);
            for (var axis = 0; axis < mesh.Dimension; axis++)
            {
                cell = cell.With(axis, GaugePlace.Along(mesh.Axes[axis], points.Coordinates(axis)[i]).Cell);
            }

            isOpen[i] = mesh.IsSolid(cell) ? 0 : 1;
        }
    }

    private int Stride(int axis) => axis == 0 ? 1 : side * Stride(axis - 1);

    private int Index(int point, int axis) => point / Stride(axis) % side;
}
