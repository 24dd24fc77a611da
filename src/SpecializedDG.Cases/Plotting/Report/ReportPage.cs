using System.Text.Encodings.Web;
using static System.Net.WebUtility;

namespace SpecializedDG.Cases.Plotting.Report;

/// <summary>One HTML file with a run's frames, gauges, maps and summary, which needs no network and no other file.</summary>
internal static class ReportPage
{
    private static readonly JsonSerializerOptions Readable =
        new() { WriteIndented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static string Of(RunResults run, Scene? scene, IEnumerable<Figure> records)
    {
        var data = new ReportData();

        // The default encoder escapes '<', so no name can end the script element.
        var json = data.Describe(scene, records).ToJsonString();
        var input = run.Summary["case"];
        var (description, filledIn) = ((input as JsonObject)?["description"]?.ToString(), input?.ToJsonString(Readable));
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'">
            <title>{HtmlEncode(run.Name)}</title>
            <style>{Resource("report.css")}</style>
            </head>
            <body>
            <h1>{HtmlEncode(run.Name)}</h1>
            <p>{HtmlEncode(description)}</p>
            <noscript><p>The pictures need JavaScript.</p></noscript>
            <section id="frames" hidden>
              <div class="controls">
                <select id="variable" aria-label="Variable"></select>
                <label><input id="change" type="checkbox"> change since the start</label>
                <label><input id="fixed" type="checkbox"> one scale for all times</label>
                <label hidden><input id="subcells" type="checkbox"> mark the cells in subcells</label>
                <button id="play" type="button">Play</button>
                <input id="time" type="range" min="0" step="1" aria-label="Time">
                <output id="clock" for="time"></output>
              </div>
              <figure id="solution"></figure>
              <p class="note">{HtmlEncode(string.Join(' ', data.Notes))}</p>
            </section>
            <section id="records"></section>
            {SummaryTables.Budget(run.Summary)}
            <h2>Summary</h2>
            <div class="tables">{SummaryTables.Of(run.Summary)}</div>
            <details><summary>The case, with every default filled in</summary><pre>{HtmlEncode(filledIn)}</pre></details>
            <script id="data" type="application/json">{json}</script>
            <script>{Resource("scales.js")}{Resource("panels.js")}{Resource("page.js")}</script>
            </body>
            </html>

            """;
    }

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream("plotting/" + name)!);
        return reader.ReadToEnd();
    }
}
