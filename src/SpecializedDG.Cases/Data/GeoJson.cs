using NetTopologySuite.Geometries;

namespace SpecializedDG.Cases.Data;

/// <summary>Reads the polygons of a GeoJSON file (RFC 7946) that reach into a mesh.</summary>
internal sealed class GeoJson(DataRequest request)
{
    private readonly List<(Polygon Shape, double Value)> polygons = [];
    private readonly Envelope domain = new(
        request.Mesh.Axes[0].Lower, request.Mesh.Axes[0].Upper, request.Mesh.Axes[1].Lower, request.Mesh.Axes[1].Upper);

    private readonly Envelope extent = new();
    private int features;
    private int withoutArea;

    public static IFileData Read(DataRequest request)
    {
        if (request.Mesh.Dimension == 1)
        {
            throw Fault.In(request.Path, "this file holds polygons, but the mesh has only an x axis. Give an x,value table.");
        }

        try
        {
            using var document = JsonDocument.Parse(
                TextFile.ReadUtf8(request.Path), new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
            return new GeoJson(request).ReadAll(document.RootElement);
        }
        catch (JsonException error)
        {
            throw Fault.At(request.Path, (int)(error.LineNumber ?? 0) + 1,
                $"this GeoJSON file is damaged or cut short at character {error.BytePositionInLine + 1}. Copy or export it again.");
        }
        catch (InvalidOperationException)
        {
            throw Fault.In(request.Path, "this GeoJSON file holds text that is not Unicode. Export it again.");
        }
    }

    /// <summary>Undefined if there is none.</summary>
    private static JsonElement Member(JsonElement owner, string key) =>
        owner.ValueKind == JsonValueKind.Object && owner.TryGetProperty(key, out var value) ? value : default;

    private PolygonMap ReadAll(JsonElement root)
    {
        var isCollection = Member(root, "type").ToString() == "FeatureCollection";
        foreach (var feature in isCollection ? Items(Member(root, "features"), "\"features\"") : [root])
        {
            features++;
            Add(Member(feature, "type").ToString() == "Feature" ? Member(feature, "geometry") : feature, feature);
        }

        const string Widen = "Give lines and points a width with a buffer.";
        List<string> warnings = [];
        if (withoutArea > 0)
        {
            warnings.Add(extent.IsNull ? throw Fault.In(request.Path, $"this file holds no polygons. {Widen}")
                : $"{request.Path}: {withoutArea} of its shapes are no polygons, and are left out. {Widen}");
        }

        if (polygons.Count == 0)
        {
            warnings.Add($"{request.Path}: no polygon reaches into the mesh." + (extent.IsNull ? ""
                : $" They lie within x in [{Fault.Show(extent.MinX)}, {Fault.Show(extent.MaxX)}] and y in [{Fault.Show(extent.MinY)}, "
                    + $"{Fault.Show(extent.MaxY)}]. If those are degrees or another coordinate system, convert them with ogr2ogr -t_srs."));
        }

        return new(request.Path, polygons, request.Fill ?? (request.Property is null ? 0 : null))
        {
            Warnings = warnings,
            CoordinateSystem = CoordinateSystem.FromCode(Member(Member(Member(root, "crs"), "properties"), "name").ToString()),
        };
    }

    private void Add(JsonElement geometry, JsonElement feature)
    {
        var coordinates = Member(geometry, "coordinates");
        switch (Member(geometry, "type").ToString())
        {
            case "Polygon":
                AddPolygon(coordinates, feature);
                break;
            case "MultiPolygon":
                Items(coordinates, "\"coordinates\"").ForEach(part => AddPolygon(part, feature));
                break;
            case "GeometryCollection":
                Items(Member(geometry, "geometries"), "\"geometries\"").ForEach(part => Add(part, feature));
                break;
            case "Point" or "MultiPoint" or "LineString" or "MultiLineString":
                withoutArea++;
                break;
            case var type when geometry.ValueKind != JsonValueKind.Null:
                throw Refusal($"{Fault.Quote(type)} is no \"type\" of a GeoJSON geometry. Export the polygons as GeoJSON.");
        }
    }

    private void AddPolygon(JsonElement coordinates, JsonElement feature)
    {
        if (Items(coordinates, "a polygon").ConvertAll(Ring) is [var shell, .. var holes])
        {
            extent.ExpandToInclude(shell.EnvelopeInternal);
            if (shell.EnvelopeInternal.Intersects(domain))
            {
                polygons.Add((new(shell, [.. holes]), request.Property is { } name ? Value(Member(feature, "properties"), name) : 1));
            }
        }
    }

    private LinearRing Ring(JsonElement ring)
    {
        static double Number(JsonElement json) => json.ValueKind == JsonValueKind.Number && json.TryGetDouble(out var n) ? n : double.NaN;
        var corners = Items(ring, "a ring").ConvertAll(corner =>
            Items(corner, "a corner") is [var x, var y, ..] && new Coordinate(Number(x), Number(y)) is { IsValid: true } point ? point
            : throw Refusal($"a corner must be two numbers, not {Fault.Quote(corner.GetRawText().ReplaceLineEndings(""))}."));
        corners.AddRange(corners.Count > 0 && !corners[0].Equals2D(corners[^1]) ? [corners[0]] : []);
        return corners.Count > 3 ? new([.. corners]) : throw Refusal("a ring must have at least three corners.");
    }

    private double Value(JsonElement properties, string name)
    {
        var value = Member(properties, name);
        var text = value.ValueKind switch { JsonValueKind.True => "1", JsonValueKind.False => "0", _ => value.ToString().Trim() };
        var reader = new NumberReader();
        var isNumber = reader.TryRead(text, out var number) && reader.Doubt is null;
        if (isNumber && !NoData.IsMark(number))
        {
            return number;
        }

        if (value.ValueKind == JsonValueKind.Undefined)
        {
            List<string> names =
                properties.ValueKind == JsonValueKind.Object ? [.. properties.EnumerateObject().Select(own => own.Name)] : [];
            throw Refusal($"there is no property {Fault.Quote(name)}.{Spelling.Suggest(name, names)} "
                + (names.Count == 0 ? "It has none." : $"Its properties are {string.Join(", ", names)}."));
        }

        return !isNumber && !NumberReader.IsGap(text) ? throw Refusal($"its {Fault.Quote(name)} must be a number, not {Fault.Quote(text)}.")
            : request.Fill ?? throw Refusal(Fault.NoData($"its {Fault.Quote(name)}"));
    }

    private List<JsonElement> Items(JsonElement list, string what) =>
        list.ValueKind == JsonValueKind.Array ? [.. list.EnumerateArray()] : throw Refusal($"{what} must be a list in [ ].");

    private InputException Refusal(string message) => Fault.In(request.Path, features == 0 ? message : $"feature {features}: {message}");
}
