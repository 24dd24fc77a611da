namespace SpecializedDG.Cases.Data;

/// <summary>Collects the samples that a domain needs: those whose cells lie in it, and one ring around them. NaN marks a gap.</summary>
internal sealed class SampleWindow
{
    private readonly SampleAxis x;
    private readonly SampleAxis y;
    private readonly (int First, int Last) insideX;
    private readonly (int First, int Last) insideY;
    private readonly CoordinateSystem? system;
    private readonly double[] values;

    /// <param name="path">The file.</param>
    /// <param name="x">Its samples along x.</param>
    /// <param name="y">Those along y.</param>
    /// <param name="mesh">The domain.</param>
    /// <param name="system">What the file says of its coordinates.</param>
    /// <param name="layers">How many such windows must fit in memory.</param>
    public SampleWindow(string path, SampleAxis x, SampleAxis y, Mesh mesh, CoordinateSystem? system = null, int layers = 1)
    {
        y = mesh.Dimension > 1 ? y : y.Count == 1 ? SampleAxis.Unbounded : throw Fault.In(
            path, $"the grid has {y.Count} rows, but the mesh has only an x axis. Give an x,value table or a grid of one row.");
        (this.x, this.y, this.system) = (x, y, system);
        var (alongX, alongY) = (mesh.Axes[0], mesh.Dimension > 1 ? mesh.Axes[1] : new(0, 1, 1));
        if (!x.Covers(alongX) || !y.Covers(alongY))
        {
            throw Fault.In(path, $"the data cover {Extent((x.Lower, x.Upper), (y.Lower, y.Upper))}, which falls short of the mesh's "
                + $"{Extent((alongX.Lower, alongX.Upper), (alongY.Lower, alongY.Upper))}. Make the mesh smaller or extend the data."
                + (system is null ? "" : $" The file's coordinates are in {system}{(system.IsGeographic ? ", in degrees" : "")}."));
        }

        (insideX, insideY) = (x.Within(alongX), y.Within(alongY));
        KeptX = (Math.Max(0, insideX.First - 1), Math.Min(x.Count - 1, insideX.Last + 1));
        KeptY = (Math.Max(0, insideY.First - 1), Math.Min(y.Count - 1, insideY.Last + 1));
        var count = (KeptX.Last - KeptX.First + 1L) * (KeptY.Last - KeptY.First + 1);
        if ((double)count * layers > Math.Min(Array.MaxLength, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / sizeof(double)))
        {
            throw Fault.In(path, $"the {count} samples under the mesh do not fit in memory{(layers > 2 ? " for every record" : "")}. "
                + "Resample the data to larger cells.");
        }

        // Its pages stay untouched until they are set, so a header that claims more than its file holds costs nothing.
        values = new double[count];
    }

    /// <summary>The samples that a reader must set.</summary>
    public (int First, int Last) KeptX { get; }

    public (int First, int Last) KeptY { get; }

    private ref double this[int i, int j] => ref values[i - KeptX.First + ((j - KeptY.First) * (KeptX.Last - KeptX.First + 1))];

    public bool Keeps(int i, int j) => i >= KeptX.First && i <= KeptX.Last && j >= KeptY.First && j <= KeptY.Last;

    public void Set(int i, int j, double value)
    {
        if (Keeps(i, j))
        {
            this[i, j] = value;
        }
    }

    /// <summary>Names the position of a sample.</summary>
    public string Place(int i, int j) => Join($"x = {Fault.Show(x.Centre(i))}", $"y = {Fault.Show(y.Centre(j))}", ", ");

    /// <summary>Fills or refuses the gaps inside the domain, and carries the values there on into the gaps around it.</summary>
    public SpatialData Complete(double? fill, Func<int, int, InputException> refusal)
    {
        NoData.Erase(values, KeptX.Last - KeptX.First + 1);
        for (var j = insideY.Last; j >= insideY.First; j--)
        {
            for (var i = insideX.First; i <= insideX.Last; i++)
            {
                if (double.IsNaN(this[i, j]))
                {
                    this[i, j] = fill ?? throw refusal(i, j);
                }
            }
        }

        for (var j = KeptY.First; j <= KeptY.Last; j++)
        {
            for (var i = KeptX.First; i <= KeptX.Last; i++)
            {
                Extend(i, j);
            }
        }

        return new(x.Slice(KeptX.First, KeptX.Last), y.Slice(KeptY.First, KeptY.Last), values) { CoordinateSystem = system };
    }

    /// <summary>A gap outside the domain acts as the grid's edge does: the data are constant towards it.</summary>
    private double Extend(int i, int j)
    {
        if (double.IsNaN(this[i, j]))
        {
            var (innerI, innerJ) = (Math.Clamp(i, insideX.First, insideX.Last), Math.Clamp(j, insideY.First, insideY.Last));
            var inner = this[innerI, innerJ];
            var (beside, above) = i == innerI || j == innerJ ? (inner, inner) : (Extend(innerI, j), Extend(i, innerJ));
            this[i, j] = beside == inner ? above : above == inner ? beside : (beside + above) / 2;
        }

        return this[i, j];
    }

    private string Extent((double Lower, double Upper) alongX, (double Lower, double Upper) alongY) =>
        Join($"x in [{Fault.Show(alongX.Lower)}, {Fault.Show(alongX.Upper)}]",
            $"y in [{Fault.Show(alongY.Lower)}, {Fault.Show(alongY.Upper)}]", " and ");

    private string Join(string forX, string forY, string between) =>
        y == SampleAxis.Unbounded ? forX : x == SampleAxis.Unbounded ? forY : forX + between + forY;
}
