namespace SpecializedDG.Cases.Input;

/// <summary>Looks at a case's data files together, for their coordinate system and for what probably goes wrong with them.</summary>
internal sealed class FileReview
{
    private const double ArcSecond = 1.0 / 3600;

    /// <summary>Surveys on a graticule have pixels of these many seconds of arc, none of which is a round number of degrees.</summary>
    private static readonly double[] UsualArcs = [1.0 / 9, 1.0 / 3, 0.4, 1, 3, 7.5, 15, 30];

    /// <summary>A cell size may have been written with as few as four digits.</summary>
    private const double FourDigits = 1e-3;

    private readonly Mesh mesh;
    private readonly List<FileUse> terrains;
    private readonly List<FileUse> files;

    public FileReview(CaseFormulas formulas, Mesh mesh)
    {
        var law = formulas.Law;
        var level = law.Drying?.Level.Substitute(law.Fields, formulas.Fields);
        terrains = [.. formulas.Inputs.Uses.Where(use => use.Source is SpatialData && level?.DependsOn([use.Value]) == true)];
        (this.mesh, files) = (mesh, [.. terrains.Concat(formulas.Inputs.Uses).Distinct()]);
    }

    /// <summary>The terrain's, or else that of the first file that has one.</summary>
    public CoordinateSystem? CoordinateSystem => Placed.FirstOrDefault()?.Source.CoordinateSystem;

    private IEnumerable<FileUse> Placed => files.Where(use => use.Source.CoordinateSystem is not null);

    public IEnumerable<string> Warnings(int nodes) =>
        InDegrees().Concat(Strangers()).Concat(LoweredCrests(nodes))
            .Concat(files.Select(use => use.Source).OfType<SpatialData>().SelectMany(grid => grid.Warnings))
            .Concat(files.Select(use => use.Source).OfType<PolygonMap>().SelectMany(polygons => polygons.Warnings)).Distinct();

    /// <summary>A grid that lost its .prj file still shows its degrees, unless it lies at the origin as a laboratory's does.</summary>
    private static bool LooksGeographic(SpatialData grid) => grid.CoordinateSystem is null && (grid.Along(0), grid.Along(1)) is var (x, y)
        && x.Count > 1 && y.Count > 1 && Math.Abs(x.Centre(0)) is > 1 and <= 360 && Math.Abs(y.Centre(0)) is > 1 and <= 90
        && UsualArcs.Any(arc => Math.Abs((y.Spacing / (arc * ArcSecond)) - 1) < FourDigits);

    private IEnumerable<string> InDegrees() =>
        from use in terrains.Where(use => LooksGeographic((SpatialData)use.Source))
            .Concat(Placed.Where(use => use.Source.CoordinateSystem!.IsGeographic)).Take(1)
        where mesh.Coordinates == Coordinates.Cartesian
        select $"{use.Path}: its coordinates {(use.Source.CoordinateSystem is null ? "seem to be" : "are")} degrees "
            + "of longitude and latitude, but the mesh is Cartesian and takes a degree for a unit of length. "
            + "Project the file with gdalwarp -t_srs, or give the mesh \"coordinates\": \"geographic\".";

    private IEnumerable<string> Strangers() =>
        from use in Placed
        let other = Placed.TakeWhile(earlier => earlier != use)
            .FirstOrDefault(earlier => earlier.Source.CoordinateSystem!.DiffersFrom(use.Source.CoordinateSystem!))
        where other is not null
        select $"{use.Path}: its coordinate system, {use.Source.CoordinateSystem}, differs from that of {other.Path}, "
            + $"{other.Source.CoordinateSystem}. Nothing is converted, so bring both into one system with gdalwarp or ogr2ogr.";

    private IEnumerable<string> LoweredCrests(int nodes)
    {
        foreach (var use in terrains)
        {
            if (Crests.Worst((SpatialData)use.Source, (SpatialData)use.Taken, mesh, nodes) is var (place, height, loss))
            {
                yield return $"{use.Path}: the terrain is finer than the mesh and is averaged, which lowers the crest at {place} "
                    + $"by {loss:G3}, where it stands {height:G3} above the ground beside it. A levee or wall so narrow may leak. "
                    + "Use more cells, or widen it in the data or with a polygon.";
            }
        }
    }
}
