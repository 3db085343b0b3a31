using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CwPipeline.Tests.Reporting;

/// <summary>Finds the English messages in C# source, each as a template with a numbered blank wherever a value is put in.</summary>
internal static partial class SourceMessages
{
    private const string Blank = "\0";

    /// <summary>Texts that only developers and operators read: API descriptions, logs, SQL, and mistakes in the program.</summary>
    private static readonly string[] NotForUsers =
        ["WithSummary", "WithTags", "Query", "Execute", "Scalar", "CreateCounter", "CreateHistogram", "CreateObservableGauge"];

    /// <summary>A choice between texts gives one template for each, so that each can be translated as a whole.</summary>
    public static IEnumerable<string> In(string source) =>
        Find(CSharpSyntaxTree.ParseText(source, new CSharpParseOptions(LanguageVersion.Preview)).GetRoot())
            .Where(text => !Code().IsMatch(text)).SelectMany(text => text.Split('\n')).Select(Numbered)
            .Where(text => Prose().IsMatch(text)).Distinct();

    private static IEnumerable<string> Find(SyntaxNode node)
    {
        if (node is AttributeSyntax || (node is InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax member }
            && NotForUsers.Contains(member.Name.Identifier.Text)))
        {
            return node is InvocationExpressionSyntax call ? Find(call.Expression) : [];
        }

        List<SyntaxNode> values = [];
        return IsText(node) ? [.. Variants(node, values), .. values.SelectMany(Find)] : node.ChildNodes().SelectMany(Find);
    }

    private static bool IsText(SyntaxNode node) => node switch
    {
        InterpolatedStringExpressionSyntax => true,
        ParenthesizedExpressionSyntax inner => IsText(inner.Expression),
        ConditionalExpressionSyntax choice => IsText(choice.WhenTrue) && IsText(choice.WhenFalse),
        BinaryExpressionSyntax sum when sum.IsKind(SyntaxKind.AddExpression) => IsText(sum.Left) || IsText(sum.Right),
        _ => node.IsKind(SyntaxKind.StringLiteralExpression),
    };

    /// <param name="values">Gets the expressions that fill the blanks, which may hold further messages.</param>
    private static List<string> Variants(SyntaxNode node, List<SyntaxNode> values)
    {
        switch (node)
        {
            case InterpolatedStringTextSyntax text:
                return [text.TextToken.ValueText];
            case InterpolationSyntax hole:
                return Variants(hole.Expression, values);
            case var other when !IsText(other):
                values.Add(other);
                return [Blank];
            case LiteralExpressionSyntax literal:
                return [literal.Token.ValueText];
            case ConditionalExpressionSyntax choice:
                return [.. Variants(choice.WhenTrue, values), .. Variants(choice.WhenFalse, values)];
            default:
                return node.ChildNodes().Select(part => Variants(part, values))
                    .Aggregate(new List<string> { "" }, (starts, ends) => [.. starts.SelectMany(start => ends.Select(end => start + end))]);
        }
    }

    /// <summary>Blanks that touch become one, since no matching could tell them apart.</summary>
    private static string Numbered(string text)
    {
        var count = 0;
        return Blanks().Replace(text, _ => $"{{{count++}}}");
    }

    [GeneratedRegex("\0+")]
    private static partial Regex Blanks();

    /// <summary>A word of two letters or more, with a space beside it.</summary>
    [GeneratedRegex("[A-Za-z][a-z][,:;.]? | [A-Za-z][a-z]")]
    private static partial Regex Prose();

    /// <summary>SQL, markup, a date format, a solver's parameters, or a list of the words that a reader accepts.</summary>
    [GeneratedRegex(@"\b(SELECT|INSERT|UPDATE|DELETE|WHERE|ORDER BY|PRAGMA|MMM)\b|</?[a-z]+[ >]|=""|charset=|limits/|^[^,]*\p{Lo}[^,]*$")]
    private static partial Regex Code();
}
