using SpecializedDG.Cases.Data.NetCdf;
using SpecializedDG.Cases.Data.Tiff;

namespace SpecializedDG.Cases.Data;

/// <summary>Tells the kind of a data file from its content, and hands it to its reader.</summary>
internal static class DataFile
{
    public static IFileData Read(DataRequest request) => Signature(request.Path) switch
    {
        var head when IsTiff(head) => GeoTiff.Read(Only("variable", request, "a GeoTIFF")),
        var head when IsClassicNetCdf(head) => CfGrid.Read(Only("variable", request, "a NetCDF file"), ClassicFile.Variables),
        var head when IsHdf5(head) => CfGrid.Read(Only("variable", request, "a NetCDF file"), Hdf5File.Variables),
        _ => ReadText(request),
    };

    public static bool IsRaster(ReadOnlySpan<byte> head) => IsTiff(head) || IsClassicNetCdf(head) || IsHdf5(head);

    private static bool IsTiff(ReadOnlySpan<byte> head) => head is [0x49, 0x49, 42 or 43, 0, ..] or [0x4D, 0x4D, 0, 42 or 43, ..];

    private static bool IsClassicNetCdf(ReadOnlySpan<byte> head) => head is [0x43, 0x44, 0x46, 1 or 2 or 5, ..];

    private static bool IsHdf5(ReadOnlySpan<byte> head) => head is [0x89, 0x48, 0x44, 0x46, ..];

    private static byte[] Signature(string path)
    {
        // A pipe has no length, and must be left unread.
        if (!File.Exists(path) || new FileInfo(path).Length == 0)
        {
            return [];
        }

        using var file = new BinaryFile(path, "data file");
        return file.Bytes(0, Math.Min(4, file.Length));
    }

    private static IFileData ReadText(DataRequest request)
    {
        using (var reader = TextFile.Open(request.Path))
        {
            // All of a large GeoJSON file may be on its first line.
            var first = reader.Peek() == '{' ? new(1, "{") : TableLine.All(reader).FirstOrDefault();
            if (first.Text.AsSpan().TrimStart() is ['{', ..])
            {
                return GeoJson.Read(Only("property", request, "a GeoJSON file"));
            }

            var lines = first.Text is null ? [] : TableLine.All(reader, first.Number + 1).Prepend(first);
            if (request.IsOverTime != true && GridHeader.Read(request.Path, lines, reader.BaseStream.Length) is { } header)
            {
                return EsriGrid.Read(Only(null, request, "an ESRI ASCII grid, which has no named columns"), header, reader);
            }
        }

        request = Only("column", request, "a table");
        return request.IsOverTime == true ? TimeSeries.Read(request) : SampleTable.Read(request);
    }

    /// <summary>Each kind of file has its own key to choose among what it holds.</summary>
    private static DataRequest Only(string? key, DataRequest request, string kind)
    {
        (string Key, string? Value)[] choices =
            [("column", request.Column), ("variable", request.Variable), ("property", request.Property)];
        return choices.FirstOrDefault(choice => choice.Value is not null && choice.Key != key).Key is not { } stray ? request
            : throw Fault.In(request.Path, $"this is {kind}. Leave out \"{stray}\"{(key is null ? "" : $", or write \"{key}\"")}.");
    }
}
