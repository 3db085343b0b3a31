using System.Net;
using QRCoder;

namespace CwPipeline.Reporting.Outputs;

/// <summary>A link as a QR code. It floats beside a sheet's heading, so that the sheet gets hardly any longer.</summary>
internal sealed class QrCode(string url) : IDrawing
{
    public string ToSvg()
    {
        using var modules = QRCodeGenerator.GenerateQrCode(url, QRCodeGenerator.ECCLevel.M);
        using var code = new SvgQRCode(modules);

        // The page's style gives every drawing a margin, which would shrink this one.
        var svg = code.GetGraphic().Replace("<svg ", "<svg style=\"margin: 0\" ", StringComparison.Ordinal);
        return $"<a href=\"{WebUtility.HtmlEncode(url)}\" style=\"float: right; width: 27mm; margin: -8mm 0 0 2mm\">{svg}</a>\n";
    }
}
