using System.Security;

namespace SpecializedDG.Cases.Output;

/// <summary>
/// A VTK unstructured grid in XML with binary arrays. Each cell has points of its own, from face to face,
/// so the jumps between cells show as they are. Points and vectors are Cartesian, and solid cells are left out.
/// </summary>
internal sealed class VtkWriter : ICellWriter
{
    // VTK_LINE, VTK_QUAD and VTK_HEXAHEDRON, and their corners in VTK's order as bits zyx.
    private static readonly byte[] CellTypes = [3, 9, 12];
    private static readonly int[] Corners = [0b000, 0b001, 0b011, 0b010, 0b100, 0b101, 0b111, 0b110];

    private readonly FileStream file;
    private readonly Mesh mesh;
    private readonly CellGrid grid;
    private readonly IReadOnlyList<Quantity> quantities;
    private readonly List<Base64Section> sections = [];
    private readonly Base64Section points;
    private readonly Base64Section connectivity;
    private readonly Base64Section offsets;
    private readonly Base64Section types;
    private readonly int[] pattern;
    private readonly (double X, double Y, double Z)[] coordinates;
    private readonly bool needsLongIndices;
    private long written;

    public VtkWriter(FileStream file, Mesh mesh, CellGrid grid, IReadOnlyList<Quantity> quantities, double time)
    {
        (this.file, this.mesh, this.grid, this.quantities) = (file, mesh, grid, quantities);

        // The colatitude runs clockwise in the plane z = 0, where the corners of a cell must not.
        pattern = [.. CornersOfSubcells(grid, mirrored: mesh is { Coordinates: Coordinates.Spherical, Dimension: 2 })];
        coordinates = new (double, double, double)[grid.Count];
        var cells = MeshFile.OpenCells(mesh);
        var (pointCount, cornerCount) = (cells * grid.Count, cells * pattern.Length);
        var subcellCount = cornerCount >> mesh.Dimension;
        needsLongIndices = cornerCount > int.MaxValue;
        var (indexType, indexBytes) = needsLongIndices ? ("Int64", 8) : ("Int32", 4);
        Text($"""
            <?xml version="1.0" encoding="UTF-8"?>
            <VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">
            <UnstructuredGrid>
            <FieldData><DataArray type="Float64" Name="TimeValue" NumberOfTuples="1" format="ascii">{time}</DataArray></FieldData>
            <Piece NumberOfPoints="{pointCount}" NumberOfCells="{subcellCount}">
            <PointData>
            """);
        foreach (var quantity in quantities)
        {
            Array("Float64", quantity.Name, quantity.IsVector, 8 * pointCount);
        }

        Text($"\n</PointData>\n<Points>");
        points = Array("Float64", "Points", isVector: true, 8 * pointCount);
        Text($"\n</Points>\n<Cells>");
        connectivity = Array(indexType, "connectivity", isVector: false, indexBytes * cornerCount);
        offsets = Array(indexType, "offsets", isVector: false, indexBytes * subcellCount);
        types = Array("UInt8", "types", isVector: false, subcellCount);
        Text($"\n</Cells>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n");
        file.Flush();
    }

    public void Write(Index3 first, int count, ReadOnlySpan<double> values)
    {
        for (var cell = 0; cell < count; cell++)
        {
            if (first with { X = first.X + cell } is var index && !mesh.IsSolid(index))
            {
                WritePoints(index);
                WriteValues(values[(cell * (values.Length / count))..]);
                WriteSubcells();
                written++;
            }
        }
    }

    public void Finish() => sections.ForEach(section => section.Flush());

    private static IEnumerable<int> CornersOfSubcells(CellGrid grid, bool mirrored)
    {
        var (dimension, row) = (grid.Axes.Length, grid.Axes[0].Length);
        var layer = grid.Count / grid.Axes[^1].Length;
        return from point in Enumerable.Range(0, grid.Count)
               where Enumerable.Range(0, dimension).All(axis => grid.Index(point, axis) < grid.Axes[axis].Length - 1)
               from corner in Corners.Take(1 << dimension)
               select point + ((corner & 1) ^ (mirrored ? 1 : 0)) + (((corner >> 1) & 1) * row) + ((corner >> 2) * layer);
    }

    private static void Add(Base64Section section, (double X, double Y, double Z) vector)
    {
        section.Add(vector.X);
        section.Add(vector.Y);
        section.Add(vector.Z);
    }

    private void WritePoints(Index3 cell)
    {
        for (var point = 0; point < grid.Count; point++)
        {
            var (x, y, z) = coordinates[point] = (Along(0, point), Along(1, point), Along(2, point));
            Add(points, mesh.Place(x, y, z));
        }

        double Along(int axis, int point) =>
            axis < mesh.Dimension ? mesh.Axes[axis].Coordinate(cell[axis], grid.Reference(point, axis)) : 0;
    }

    /// <summary>Follows the cell's points.</summary>
    private void WriteValues(ReadOnlySpan<double> cell)
    {
        for (var number = 0; number < quantities.Count; number++)
        {
            var (section, components, count) = (sections[number], quantities[number].Components.Count, grid.Count);
            for (var point = 0; point < count; point++)
            {
                if (quantities[number].IsVector)
                {
                    var local = (cell[point], components > 1 ? cell[count + point] : 0, components > 2 ? cell[(2 * count) + point] : 0);
                    Add(section, LocalAxes.ToCartesian(mesh, coordinates[point], local));
                }
                else
                {
                    section.Add(cell[point]);
                }
            }

            cell = cell[(components * count)..];
        }
    }

    private void WriteSubcells()
    {
        var corners = 1 << mesh.Dimension;
        for (var i = 0; i < pattern.Length; i++)
        {
            WriteIndex(connectivity, (written * grid.Count) + pattern[i]);
            if ((i + 1) % corners == 0)
            {
                WriteIndex(offsets, (written * pattern.Length) + i + 1);
                types.Add(CellTypes[mesh.Dimension - 1]);
            }
        }
    }

    private void WriteIndex(Base64Section section, long index)
    {
        if (needsLongIndices)
        {
            section.Add(index);
        }
        else
        {
            section.Add((int)index);
        }
    }

    private Base64Section Array(string type, string name, bool isVector, long bytesPerComponent)
    {
        var components = isVector ? " NumberOfComponents=\"3\"" : "";
        Text($"\n<DataArray type=\"{type}\" Name=\"{SecurityElement.Escape(name)}\"{components} format=\"binary\">");
        sections.Add(new(file, bytesPerComponent * (isVector ? 3 : 1)));
        Text($"</DataArray>");
        return sections[^1];
    }

    private void Text(FormattableString text) => file.Write(Encoding.UTF8.GetBytes(text.ToString(CultureInfo.InvariantCulture)));
}
