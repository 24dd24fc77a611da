using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;

namespace SpecializedDG.Cases.Data;

/// <summary>A function of space that is constant in each of some polygons. Where they overlap, the last one counts.</summary>
internal sealed class PolygonMap : IFileData
{
    /// <summary>Up to this many corners, an index of a polygon's edges costs more than it saves.</summary>
    private const int FewCorners = 64;

    private readonly string path;
    private readonly List<(Polygon Shape, double Value)> polygons;
    private readonly IPointOnGeometryLocator[] locators;
    private readonly STRtree<int> boxes = new();
    private readonly double? outside;

    public PolygonMap(string path, List<(Polygon Shape, double Value)> polygons, double? outside)
    {
        (this.path, this.polygons, this.outside) = (path, polygons, outside);
        locators = [.. polygons.Select(polygon => polygon.Shape.NumPoints > FewCorners ? new IndexedPointInAreaLocator(polygon.Shape)
            : (IPointOnGeometryLocator)new SimplePointInAreaLocator(polygon.Shape))];
        foreach (var (index, polygon) in polygons.Index())
        {
            boxes.Insert(polygon.Shape.EnvelopeInternal, index);
        }

        boxes.Build();
    }

    public required IReadOnlyList<string> Warnings { get; init; }

    public CoordinateSystem? CoordinateSystem { get; init; }

    /// <summary>Any number of threads may call it.</summary>
    public double At(double x, double y)
    {
        var (point, last) = (new Coordinate(x, y), -1);
        foreach (var index in boxes.Query(new(point)))
        {
            last = index > last && locators[index].Locate(point) != Location.Exterior ? index : last;
        }

        return last >= 0 ? polygons[last].Value : outside ?? throw Fault.In(path,
            $"x = {Fault.Show(x)}, y = {Fault.Show(y)} lies in no polygon. Give the value outside them as \"fill\" beside \"file\".");
    }

    public string Digest(double end) => Data.Digest.Of([outside is { } value ? [value] : [], .. polygons.Select(polygon =>
        (double[])[polygon.Value, .. polygon.Shape.Coordinates.SelectMany(corner => new[] { corner.X, corner.Y })])]);
}
