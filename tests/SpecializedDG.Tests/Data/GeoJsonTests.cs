namespace SpecializedDG.Tests.Data;

public sealed class GeoJsonTests : FieldData
{
    internal const string Town = """
        { "type": "FeatureCollection", "crs": { "type": "name", "properties": { "name": "urn:ogc:def:crs:EPSG::25832" } }, "features": [
          { "type": "Feature", "properties": { "n": 2, "use": "yard" }, "geometry": { "type": "Polygon", "coordinates":
            [[[0, 0], [20, 0], [20, 20], [0, 20], [0, 0]], [[4, 4], [4, 8], [8, 8], [8, 4], [4, 4]]] } },
          { "type": "Feature", "properties": { "n": "3" }, "geometry": { "type": "MultiPolygon", "coordinates":
            [[[[12, 12, 9], [16, 12, 9], [12, 16, 9]]], [[[30, 0], [40, 0], [40, 10], [30, 0]]]] } },
          { "type": "Feature", "properties": null, "geometry": null } ] }
        """;

    private static readonly (double X, double Y)[] Places = [(2, 2), (6, 6), (13, 13), (15, 15), (38, 2), (32, 8)];

    [Fact]
    public void Polygons_are_1_inside_or_the_property_of_the_last_that_holds_a_point()
    {
        Save("town.geojson", Town);

        var (plain, valued) = (Terrain("town.geojson"), Terrain("town.geojson", "fields.b.property=n", "fields.b.fill=-1"));

        Assert.Equal([1, 0, 1, 1, 1, 0], Places.Select(at => Bed(plain, at.X, at.Y)));
        Assert.Equal([2, -1, 3, 2, 3, -1], Places.Select(at => Bed(valued, at.X, at.Y)));
        Assert.Equal([1, 0], [Bed(plain, 20, 5, hair: -1e-9), Bed(plain, 20, 5, hair: 1e-9)]);
        Assert.Equal(25832, plain.CoordinateSystem!.Epsg);
        Assert.Empty(plain.Warnings);
    }

    [Fact]
    public void Polygons_that_miss_the_mesh_get_a_warning()
    {
        Save("town.geojson", Town);
        Mentions(Assert.Single(Terrain("town.geojson", "mesh.x=[500,540]").Warnings), "town.geojson", "x in [0, 40]", "degrees");
    }

    [Theory]
    [InlineData(Town, "n", "lies in no polygon", "\"fill\"")]
    [InlineData(Town, "N", "feature 1", "no property 'N'", "n, use")]
    [InlineData(Town, "use", "feature 1", "'yard'")]
    [InlineData("""{ "type": "LineString", "coordinates": [[0, 0], [9, 9]] }""", "null", "no polygons")]
    [InlineData("""{ "type": "Polygon", "coordinates": [[0, 0], [9, 9], [0, 9]] }""", "null", "a corner")]
    [InlineData("""{ "type": "Topology" }""", "null", "'Topology'")]
    [InlineData("{ \"type\": \"Polygon\",\n\"coordinates\": [[[0, 0], ", "null", "line 2", "cut short")]
    public void A_faulty_file_is_refused(string text, string property, params string[] words)
    {
        Save("town.geojson", text);
        Mentions(Refusal(Basin, "fields.b.file=town.geojson", $"fields.b.property={property}"), ["town.geojson", .. words]);
    }
}
