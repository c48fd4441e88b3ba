import { Type } from 'class-transformer';
import { IsEnum, IsIn, IsInt, IsNotEmpty, IsOptional, IsString, IsUUID, IsUrl, Matches, MaxLength, ValidateNested } from 'class-validator';

export enum Unit {
  Piece = 'piece',
  Box = 'box',
}

export class SizeDto {
  @IsInt()
  width: number;
}

export class CreateItemDto {
  @IsUUID()
  supplierId: string;

  @Matches(/^[A-Z]{3}[0-9]{4}$/)
  sku: string;

  @IsString()
  @MaxLength(120)
  name: string;

  @IsEnum(Unit)
  unit: Unit;

  @IsNotEmpty()
  weight: number;

  @IsUrl()
  photo: string;

  @ValidateNested()
  @Type(() => SizeDto)
  size: SizeDto;

  @IsOptional()
  packaging: SizeDto;
}

export class ListItemsDto {
  @IsIn(['name', 'sku'])
  sort: string;

  @IsOptional()
  @IsString()
  direction: 'asc' | 'desc';
}

export interface Restock {
  amount: number;
}
