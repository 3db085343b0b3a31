using CwPipeline.Host;
using CwPipeline.Messages;
using CwPipeline.Tests.Support;
using Microsoft.Extensions.Time.Testing;
using Spectre.Console;

namespace CwPipeline.Tests.EndToEnd;

public sealed class ProgressBarTests : IDisposable
{
    private readonly StringWriter screen = new();
    private readonly FakeTimeProvider clock = new();

    public void Dispose() => screen.Dispose();

    [Theory]
    [InlineData(10, 0.25, "about 30 s left")]
    [InlineData(60, 0.2, "about 4 min left")]
    [InlineData(10, 0.99, "nearly done")]
    public async Task The_time_left_follows_from_the_share_done(int seconds, double share, string expected)
    {
        await Show(TimeSpan.FromSeconds(seconds), new RunProgressed(Guid.Empty, "Searching...") { Share = share });

        Assert.Matches($"{expected} +Searching", screen.ToString());
    }

    [Fact]
    public async Task Warnings_get_lines_of_their_own_and_brackets_stay_text()
    {
        await Show(TimeSpan.Zero, new RunProgressed(Guid.Empty, "warning: [red]S1[/] has no demand\nRead [bold]7 sites"));

        Assert.Contains($"warning: [red]S1[/] has no demand{Environment.NewLine}", screen.ToString());
        Assert.Contains("Read [bold]7 sites", screen.ToString());
    }

    [Fact]
    public async Task Piped_progress_is_plain_lines()
    {
        using var workspace = Workspace.Hamlet();

        var errors = (await workspace.Do("run")).Expect(ExitCode.Done).Errors;

        Assert.Contains("The fee search took", errors);
        Assert.DoesNotContain('\e', errors);
        Assert.DoesNotContain("", errors.TrimEnd().Split(Environment.NewLine));
    }

    private async Task Show(TimeSpan elapsed, RunProgressed report)
    {
        var terminal = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Ansi = AnsiSupport.Yes,
            ColorSystem = ColorSystemSupport.NoColors,
            Interactive = InteractionSupport.Yes,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
            Out = new AnsiConsoleOutput(screen),
        });
        terminal.Profile.Width = 120;
        var (bar, run) = (new ProgressBar(terminal, clock), new TaskCompletionSource<int>());

        var showing = bar.ShowUntil(run.Task);
        clock.Advance(elapsed);
        bar.Report(report);
        run.SetResult(7);

        Assert.Equal(7, await showing);
    }
}
