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
        return $"""
            <a href="{WebUtility.HtmlEncode(url)}" style="float: right; width: 27mm; margin: -9mm 0 -3mm 2mm; line-height: 0">{code.GetGraphic()}</a>

            """;
    }
}
