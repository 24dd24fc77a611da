using System.Buffers;

namespace SpecializedDG.Cases.Checkpoints;

/// <summary>All of a checkpoint but its cells.</summary>
internal sealed record CheckpointHeader
{
    /// <summary>Whether the run had reached its end, so that a new one may replace it.</summary>
    public required bool IsFinished { get; init; }

    public required Progress Progress { get; init; }

    public required double SteppingSeconds { get; init; }

    /// <summary>The end that the run was to reach.</summary>
    public required double EndTime { get; init; }

    public required PhysicsSamples Physics { get; init; }

    /// <summary>The settings that a continuation must share.</summary>
    public required IReadOnlyDictionary<string, string> Identity { get; init; }

    public required long Cells { get; init; }

    /// <summary>The solver's values, then those of the maps.</summary>
    public required int ValuesPerCell { get; init; }

    public required double[] StepMemory { get; init; }

    /// <summary>The times of the frames that had been written.</summary>
    public required IReadOnlyList<double> FrameTimes { get; init; }

    /// <summary>The length that gauges.csv had.</summary>
    public required long GaugeBytes { get; init; }

    /// <summary>The length that sections.csv had.</summary>
    public long SectionBytes { get; init; }

    /// <summary>The records that solution.nc had.</summary>
    public int NetCdfRecords { get; init; }

    public static Dictionary<string, string> IdentityOf(Case source, double end)
    {
        var identity = new Dictionary<string, string>(source.IdentityUntil(end));
        if (source.Output.Maps is { } maps)
        {
            identity["output.maps"] = maps.ArrivalDepth?.ToString(CultureInfo.InvariantCulture) ?? "true";
        }

        // The greatest values of a pixel cannot be found afterwards.
        if (source.Output.HasMapImages)
        {
            identity["geotiff in output.formats"] = "set";
        }

        return identity;
    }

    public static CheckpointHeader Parse(byte[] bytes)
    {
        using var document = JsonDocument.Parse(bytes);
        var json = document.RootElement;
        long Count(string key) => json.GetProperty(key).GetInt64();
        return new()
        {
            IsFinished = json.GetProperty("finished").GetBoolean(),
            Progress = new()
            {
                Time = json.GetProperty("time").GetDouble(),
                Steps = Count("steps"),
                Stages = Count("stages"),
                Retries = Count("retries"),
                LimitedCells = Count("limitedCells"),
                FallbackCells = Count("fallbackCells"),
            },
            SteppingSeconds = json.GetProperty("steppingSeconds").GetDouble(),
            EndTime = json.GetProperty("end").GetDouble(),
            Physics = PhysicsSamples.Parse(json.GetProperty("physics")),
            Identity = json.GetProperty("identity").EnumerateObject()
                .ToDictionary(setting => setting.Name, setting => setting.Value.GetString()!),
            Cells = Count("cells"),
            ValuesPerCell = json.GetProperty("valuesPerCell").GetInt32(),
            StepMemory = MemoryMarshal.Cast<byte, double>(json.GetProperty("stepMemory").GetBytesFromBase64()).ToArray(),
            FrameTimes = [.. json.GetProperty("frameTimes").EnumerateArray().Select(time => time.GetDouble())],
            GaugeBytes = Count("gaugeBytes"),
            SectionBytes = json.TryGetProperty("sectionBytes", out var length) ? length.GetInt64() : 0,
            NetCdfRecords = json.TryGetProperty("netCdfRecords", out var records) ? records.GetInt32() : 0,
        };
    }

    public ReadOnlySpan<byte> ToBytes()
    {
        var buffer = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(buffer);
        json.WriteStartObject();
        json.WriteBoolean("finished", IsFinished);
        json.WriteNumber("time", Progress.Time);
        json.WriteNumber("steps", Progress.Steps);
        json.WriteNumber("stages", Progress.Stages);
        json.WriteNumber("retries", Progress.Retries);
        json.WriteNumber("limitedCells", Progress.LimitedCells);
        json.WriteNumber("fallbackCells", Progress.FallbackCells);
        json.WriteNumber("steppingSeconds", SteppingSeconds);
        json.WriteNumber("end", EndTime);
        json.WritePropertyName("physics");
        Physics.ToJson().WriteTo(json);
        json.WriteStartObject("identity");
        foreach (var (key, value) in Identity)
        {
            json.WriteString(key, value);
        }

        json.WriteEndObject();
        json.WriteNumber("cells", Cells);
        json.WriteNumber("valuesPerCell", ValuesPerCell);

        // As bytes, since JSON has no infinity.
        json.WriteBase64String("stepMemory", MemoryMarshal.AsBytes<double>(StepMemory));
        json.WriteStartArray("frameTimes");
        foreach (var time in FrameTimes)
        {
            json.WriteNumberValue(time);
        }

        json.WriteEndArray();
        json.WriteNumber("gaugeBytes", GaugeBytes);
        json.WriteNumber("sectionBytes", SectionBytes);
        json.WriteNumber("netCdfRecords", NetCdfRecords);
        json.WriteEndObject();
        json.Flush();
        return buffer.WrittenSpan;
    }
}
