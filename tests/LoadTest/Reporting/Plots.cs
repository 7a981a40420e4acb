using ScottPlot;

namespace RdfDedup.LoadTest.Reporting;

/// <summary>The stages one after another, second by second.</summary>
internal static class Plots
{
    public static void Save(Report report, string folder)
    {
        string[] processes =
            [.. report.Stages.SelectMany(stage => stage.Timeline).SelectMany(second => second.WorkingSetBytes.Keys).Distinct().Order()];
        Save(report, Path.Combine(folder, "throughput.png"), "operations a second",
            [("served", second => second.Served.Count), ("refused", second => second.Refused), ("failed", second => second.Failed)]);
        Save(report, Path.Combine(folder, "latency.png"), "milliseconds",
            [
                Percentile("p50", latency => latency.P50),
                Percentile("p99", latency => latency.P99),
                Percentile("p99.9", latency => latency.P999)
            ]);
        Save(report, Path.Combine(folder, "memory.png"), "resident MB", [.. processes.Select(Memory)]);
    }

    private static (string, Func<Second, double?>) Percentile(string name, Func<Latency, double> of) =>
        (name, second => second.Served.Count > 0 ? of(second.Served) : null);

    private static (string, Func<Second, double?>) Memory(string process) =>
        (process, second => second.WorkingSetBytes.TryGetValue(process, out long bytes) ? bytes >> 20 : null);

    private static void Save(Report report, string path, string unit, (string Name, Func<Second, double?> Value)[] series)
    {
        using var plot = new Plot();
        Second[] seconds = [.. report.Stages.SelectMany(stage => stage.Timeline)];
        foreach ((string name, Func<Second, double?> value) in series)
        {
            Coordinates[] points =
            [
                .. seconds.Index()
                    .Where(at => value(at.Item) is not null)
                    .Select(at => new Coordinates(at.Index + 0.5, value(at.Item)!.Value))
            ];
            var line = plot.Add.Scatter(points);
            (line.LegendText, line.LineWidth, line.MarkerSize) = (name, 2, 3);
        }

        int start = 0;
        foreach (StageReport stage in report.Stages)
        {
            Mark(plot, start, stage.Name, Colors.Gray);
            if (stage.Kill is { } kill)
            {
                Mark(plot, start + kill.AtSecond, "kill", Colors.Red);
            }

            start += stage.Timeline.Count;
        }

        plot.XLabel("seconds");
        plot.YLabel(unit);
        plot.Axes.AutoScale();
        plot.Axes.SetLimitsY(0, plot.Axes.GetLimits().Top);
        plot.ShowLegend(Edge.Right);
        plot.SavePng(path, 900, 360);
    }

    private static void Mark(Plot plot, double second, string text, Color color)
    {
        var line = plot.Add.VerticalLine(second, 1, color, LinePattern.Dashed);
        (line.Text, line.LabelOppositeAxis) = (text, true);
        plot.Axes.Top.MinimumSize = 30;
    }
}
