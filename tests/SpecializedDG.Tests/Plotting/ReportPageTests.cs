using System.Text.Json.Nodes;

namespace SpecializedDG.Tests.Plotting;

public sealed class ReportPageTests : PlotFolders
{
    private const string Markup = "</script><u>A & \"B\"</u>";

    /// <summary>Works the controls as a reader would, and leaves what it saw in the document.</summary>
    private const string Reader = """
        <script>
        const seen = { written: [] };
        const find = (selector) => document.querySelector(selector);
        const set = (id, property, value) => {
          seen.written = [];
          find(id)[property] = value;
          find(id).dispatchEvent(new Event("input"));
        };
        const fillText = CanvasRenderingContext2D.prototype.fillText;
        CanvasRenderingContext2D.prototype.fillText = function (text, ...place) {
          seen.written.push(text);
          fillText.call(this, text, ...place);
        };
        const redness = () => {
          const map = find("#solution canvas");
          const pixels = map.getContext("2d").getImageData(0, 0, map.width, map.height).data;
          return pixels.filter((red, i) => i % 4 === 0 && red > pixels[i + 2] + 60 && pixels[i + 1] < 70).length;
        };
        seen.opening = find("#clock").textContent;
        set("#variable", "value", "ρ");
        set("#change", "checked", true);
        set("#fixed", "checked", true);
        seen.last = redness();
        set("#time", "value", 0);
        seen.first = redness();
        set("#time", "value", 1);
        seen.caption = find("#solution figcaption").textContent;
        const cut = document.querySelectorAll("#solution canvas")[1];
        cut.onpointermove({ offsetX: 90 + (cut.clientWidth - 130) / 4, offsetY: 50 });
        seen.readout = find("#solution .readout").textContent;
        seen.heading = find("h1").textContent;
        seen.gauges = [...document.querySelectorAll("#records .legend span")].map((entry) => entry.textContent);
        seen.underlined = document.querySelectorAll("u").length;
        seen.outside = document.querySelectorAll("[src], [href]").length;
        seen.summary = find(".tables").textContent;
        document.body.dataset.seen = encodeURIComponent(JSON.stringify(seen));
        </script>
        """;

    [ChromiumFact]
    public async Task The_page_works_alone_in_a_browser_and_shows_names_as_text()
    {
        var folder = Run("run", [10, 6], Wave, ["p", "ρ"], Markup);
        var quoted = $"\"{Markup.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
        Save("run/gauges.csv", $"t,gauge,p\n0,{quoted},1\n0,'-5 m,2\n1,{quoted},3\n1,'-5 m,4\n");
        var page = Save("alone/page.html", File.ReadAllText(Assert.Single(Plot(folder, "--format", "html"))) + Reader);

        var document = await Chromium.Open(page, PathOf("profile"));

        var seen = JsonNode.Parse(Uri.UnescapeDataString(document.Split("data-seen=\"")[1].Split('"')[0]))!;
        Assert.Equal("t = 1", (string?)seen["opening"]);
        Assert.Equal($"{Markup}: change in ρ at t = 0.5", (string?)seen["caption"]);
        Assert.True((int)seen["last"]! > (int)seen["first"]! + 10_000, "The wave should turn a band of the map dark red.");
        Assert.Superset(new HashSet<string?> { "1.0e-6", "-1.0e-6", "change in ρ" }, Texts(seen["written"]).ToHashSet());
        Assert.Equal("computed: 5e-7 at x = 0.25", (string?)seen["readout"]);
        Assert.Equal(Markup, (string?)seen["heading"]);
        Assert.Equal([Markup, "-5 m"], Texts(seen["gauges"]));
        Assert.Equal((0, 0), ((int)seen["underlined"]!, (int)seen["outside"]!));
        Assert.Contains("steps4321", (string?)seen["summary"], StringComparison.Ordinal);
    }

    private static IEnumerable<string?> Texts(JsonNode? array) => array!.AsArray().Select(item => (string?)item);
}
