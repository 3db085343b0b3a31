using System.Collections.Concurrent;
using CwPipeline.Messages;
using Spectre.Console;

namespace CwPipeline.Host;

/// <summary>One line that is redrawn with a run's latest news, a bar and the time left. Warnings are printed above it, and stay.</summary>
internal sealed class ProgressBar(IAnsiConsole terminal, TimeProvider clock) : ProgressDisplay(TextWriter.Null)
{
    private const int BarWidth = 20, TimeWidth = 18;
    private static readonly TimeSpan RedrawInterval = TimeSpan.FromMilliseconds(100);

    private readonly ConcurrentQueue<RunProgressed> reports = [];

    /// <summary>Null if the terminal cannot redraw a line.</summary>
    public static ProgressDisplay? OnTerminal(TextWriter errors) =>
        Environment.GetEnvironmentVariable("TERM") != "dumb" && AnsiConsole.Create(
            new AnsiConsoleSettings { Out = new AnsiConsoleOutput(errors), Interactive = InteractionSupport.Yes })
            is { Profile.Capabilities.Ansi: true } terminal
            ? new ProgressBar(terminal, TimeProvider.System)
            : null;

    public override void Report(RunProgressed progress) => reports.Enqueue(progress);

    public override Task<T> ShowUntil<T>(Task<T> run) => terminal.Progress().AutoClear(true).AutoRefresh(false)
        .Columns(new ProgressBarColumn { Width = BarWidth }, new TaskDescriptionColumn { Alignment = Justify.Left })
        .StartAsync(async screen =>
        {
            var (bar, started) = (screen.AddTask("...", maxValue: 1), clock.GetTimestamp());
            var (news, expectedEnd) = ("", (TimeSpan?)null);
            for (var isLast = false; !isLast; await Task.WhenAny(run, Task.Delay(RedrawInterval)))
            {
                isLast = run.IsCompleted;
                var elapsed = clock.GetElapsedTime(started);
                while (reports.TryDequeue(out var report))
                {
                    var lines = report.News.Split('\n');
                    Array.ForEach(lines[..^1], terminal.WriteLine);
                    news = lines[^1] is "" ? news : lines[^1];
                    (bar.Value, expectedEnd) = report.Share is { } share && share > bar.Value ? (share, elapsed / share) : (bar.Value, expectedEnd);
                }

                var text = TimeLeft(expectedEnd - elapsed).PadRight(TimeWidth) + news;
                bar.Description = Markup.Escape(string.Concat(text.Take(Math.Max(TimeWidth, terminal.Profile.Width - BarWidth - 4))));
                screen.Refresh();
            }

            return await run;
        });

    private static string TimeLeft(TimeSpan? left) => left?.TotalSeconds switch
    {
        null => "working",
        < 1 => "nearly done",
        < 90 and var seconds => $"about {seconds:0} s left",
        var seconds => $"about {seconds / 60:0} min left",
    };
}
