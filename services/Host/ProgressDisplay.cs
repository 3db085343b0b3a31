using CwPipeline.Messages;

namespace CwPipeline.Host;

/// <summary>Shows a run's progress as plain lines, as a log or a pipe needs. <see cref="ProgressBar"/> does so on a terminal.</summary>
internal class ProgressDisplay(TextWriter lines)
{
    /// <param name="isVerbose">The log then shares the terminal, and would break the bar.</param>
    public static ProgressDisplay For(TextWriter errors, bool isVerbose) =>
        (errors == Console.Error && !Console.IsErrorRedirected && !isVerbose ? ProgressBar.OnTerminal(errors) : null) ?? new ProgressDisplay(errors);

    public virtual void Report(RunProgressed progress)
    {
        if (progress.News.Length > 0)
        {
            lines.WriteLine(progress.News);
        }
    }

    public virtual Task<T> ShowUntil<T>(Task<T> run) => run;
}
