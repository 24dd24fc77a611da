using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Json.Schema;
using SpecializedDG.Cases.Input;

namespace SpecializedDG.Tests.Input;

public sealed partial class SchemaTests : CaseFolder
{
    private static readonly string Text = File.ReadAllText(Checkout.PathOf("cases/case.schema.json"));
    private static readonly JsonSchema Schema = JsonSchema.FromText(Text);

    /// <summary>The reader lists what it knows when it meets something else, which is compared with the schema.</summary>
    [Theory]
    [InlineData("zzz=1", "properties")]
    [InlineData("mesh.zzz=1", "properties/mesh/properties")]
    [InlineData("mesh.coordinates=zzz", "properties/mesh/properties/coordinates/enum")]
    [InlineData("boundaries.all=[{is: wall, zzz: 1}]", "$defs/segment/properties")]
    [InlineData("scheme.zzz=1", "properties/scheme/properties")]
    [InlineData("scheme.space=zzz", "properties/scheme/properties/space/enum")]
    [InlineData("scheme.limiter=zzz", "properties/scheme/properties/limiter/enum")]
    [InlineData("scheme.integrator=zzz", "properties/scheme/properties/integrator/enum")]
    [InlineData("time.zzz=1", "properties/time/properties")]
    [InlineData("boundaries.zzz=1", "properties/boundaries/properties")]
    [InlineData("boundaries.all=zzz", "$defs/boundary/anyOf/0/enum")]
    [InlineData("inflows.brook.zzz=1", "properties/inflows/additionalProperties/properties")]
    [InlineData("fields.b.zzz=1", "$defs/file/properties")]
    [InlineData("fields.b.over=zzz", "$defs/file/properties/over/enum")]
    [InlineData("output.zzz=1", "properties/output/properties")]
    [InlineData("output.formats=zzz", "properties/output/properties/formats/anyOf/1/enum")]
    [InlineData("output.gauges.zzz=1", "properties/output/properties/gauges/properties")]
    [InlineData("output.maps.zzz=1", "properties/output/properties/maps/properties")]
    [InlineData("expect.zzz=1", "$defs/trial/properties")]
    [InlineData("expect.finer.zzz=1", "$defs/trial/properties/finer/properties")]
    [InlineData("expect.reference.zzz=1", "$defs/trial/properties/reference/properties")]
    [InlineData("expect.symmetry.zzz=1", "$defs/trial/properties/symmetry/properties")]
    [InlineData("expect.bounds.h.zzz=1", "$defs/trial/properties/bounds/additionalProperties/properties")]
    [InlineData("expect.drift.h.zzz=1", "$defs/distances/additionalProperties/properties")]
    [InlineData("expect.drift.h.l1.zzz=1", "$defs/limit/anyOf/1/properties")]
    public void The_schema_has_the_keys_and_words_of_the_reader(string setting, string location)
    {
        var part = location.Split('/')
            .Aggregate(JsonNode.Parse(Text)!, (node, step) => int.TryParse(step, out var index) ? node[index]! : node[step]!);
        var listed = part is JsonObject keys ? keys.Select(key => key.Key) : part.AsArray().Select(word => word!.ToString());

        Assert.Equal(Choices().Match(Refusal(Water, setting)).Groups[1].Value.Split(", "), listed);
    }

    [Theory]
    [InlineData("\"end\": 1", "\"end\": -1")]
    [InlineData("[4]", "[2.5]")]
    [InlineData("[0, 1]", "[0]")]
    [InlineData("\"wall\"", "{}")]
    [InlineData("\"wall\"", "[]")]
    [InlineData("\"wall\"", "[{ \"where\": \"x < 1\", \"is\": \"periodic\" }, \"wall\"]")]
    [InlineData("\"initial\"", "\"guess\"")]
    [InlineData("\"time\"", "\"scheme\": { \"degree\": 8 }, \"time\"")]
    [InlineData("\"time\"", "\"steady\": \"exact\", \"time\"")]
    [InlineData("\"time\"", "\"output\": { \"samples\": 1 }, \"time\"")]
    public void The_schema_refuses_what_the_reader_refuses(string clean, string faulty)
    {
        var text = Water.Replace(clean, faulty, StringComparison.Ordinal);

        Refusal(text);
        Assert.False(IsValid(text));
    }

    [Fact]
    public void Every_shipped_case_fits_the_schema_and_is_read_from_its_copy()
    {
        Assert.Contains("paper/4.1-accuracy", ShippedCases.Names);
        Assert.All(ShippedCases.Names, name =>
        {
            var files = ShippedCases.Files(name).Select(file => (Path: Path.Combine(Folder, name, file.Path), file.Content)).ToList();
            foreach (var (path, content) in files)
            {
                Directory.CreateDirectory(Path.GetDirectoryName(path)!);
                File.WriteAllBytes(path, content);
            }

            var source = CaseReader.Read(files[0].Path);
            Assert.True(IsValid(File.ReadAllText(source.Path)));
            Assert.True(IsValid(source.Json.GetRawText()));
            Assert.Empty(source.Warnings);
            Assert.NotEmpty(ShippedCases.Description(name));
            Assert.Contains(source.Trials, trial => !trial.Slow);
        });
    }

    private static bool IsValid(string text) =>
        Schema.Evaluate(JsonElement.Parse(text, new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true })).IsValid;

    [GeneratedRegex(@"(?:The keys here are|Choose from) (.*)\.$")]
    private static partial Regex Choices();
}
