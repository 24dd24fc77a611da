using System.Buffers.Text;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;

namespace SpecializedDG.Tests.Plotting;

/// <summary>The data inside a report.</summary>
internal sealed class Report(string folder)
{
    private readonly JsonNode page = JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "report.html")).Split("type=\"application/json\">")[1].Split("</script>")[0])!;

    /// <summary>A panel of the first variable or of its change.</summary>
    public JsonNode Panel(int frame, bool change, int row, int column = 0) => page["frames"]![frame]!["figures"]![change ? 1 : 0]!["rows"]![row]![column]!;

    public double[]? Curve(JsonNode panel, string label) => panel["curves"]!.AsArray().SingleOrDefault(curve => (string?)curve!["label"] == label) is { } found ? Values(found["y"]) : null;

    public double[] Values(JsonNode? id)
    {
        var array = page["arrays"]![(int)id!]!;
        var (lower, upper) = ((double)array[0]!, (double)array[1]!);
        var codes = MemoryMarshal.Cast<byte, ushort>(Base64Url.DecodeFromChars((string?)array[2])).ToArray();
        return [.. codes.Select(code => code == ushort.MaxValue ? double.NaN : lower + ((upper - lower) * code / (ushort.MaxValue - 1)))];
    }
}
