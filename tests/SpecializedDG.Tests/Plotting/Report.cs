using System.Buffers.Text;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;

namespace SpecializedDG.Tests.Plotting;

/// <summary>The data inside a report.</summary>
internal sealed class Report(string folder)
{
    public JsonNode Page { get; } =
        JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "report.html")).Split("type=\"application/json\">")[1].Split("</script>")[0])!;

    /// <summary>A panel of the first variable or of its change.</summary>
    public JsonNode Panel(int frame, bool change, int row, int column = 0) =>
        Page["frames"]![frame]!["figures"]![change ? 1 : 0]!["rows"]![row]![column]!;

    public double[]? Curve(JsonNode panel, string label) =>
        panel["curves"]!.AsArray().SingleOrDefault(curve => (string?)curve!["label"] == label) is { } found ? Values(found["y"]) : null;

    /// <summary>The first panel of a figure of gauges or flood maps.</summary>
    public JsonNode Record(int index) => Page["records"]![index]!["rows"]![0]![0]!;

    public (double X, double Y)[] Points(JsonNode panel, string label)
    {
        var curve = panel["curves"]!.AsArray().Single(curve => (string?)curve!["label"] == label)!;
        return [.. Values(curve["x"]).Zip(Values(curve["y"]))];
    }

    /// <summary>The values of a map, each with the place where the page paints it.</summary>
    public (double U, double V, double Value)[] Map(JsonNode panel)
    {
        Axis Along(string name, string count) => new((double)panel[name]![0]!, (double)panel[name]![1]!, (int)panel[count]!);
        var (u, v) = (Along("x", "columns"), Along("y", "rows"));
        return [.. Values(panel["cells"]).Select((value, i) => (u.Coordinate(i % u.Cells), v.Coordinate(i / u.Cells), value))];
    }

    public double[] Values(JsonNode? id)
    {
        var array = Page["arrays"]![(int)id!]!;
        var (lower, upper) = ((double)array[0]!, (double)array[1]!);
        var codes = MemoryMarshal.Cast<byte, ushort>(Base64Url.DecodeFromChars((string?)array[2])).ToArray();
        return [.. codes.Select(code => code == ushort.MaxValue ? double.NaN : lower + ((upper - lower) * code / (ushort.MaxValue - 1)))];
    }
}
