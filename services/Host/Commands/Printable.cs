namespace CwPipeline.Host.Commands;

internal static class Printable
{
    /// <summary>A ticket's text comes from outside, and a terminal acts on control characters.</summary>
    public static string Of(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));
}
