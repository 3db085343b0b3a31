namespace CwPipeline.Platform.Storage;

/// <summary>Small named values that all processes on a store share.</summary>
internal static class Markers
{
    public static Task<string?> Find(Sql sql, string name) => sql.Scalar<string>("SELECT content FROM markers WHERE name = @name", new { name });

    public static async Task<bool> Set(Sql sql, string name, string content) =>
        await sql.Execute("UPDATE markers SET content = @content WHERE name = @name", new { name, content })
        || await sql.Execute("INSERT INTO markers (name, content) VALUES (@name, @content)", new { name, content });
}
